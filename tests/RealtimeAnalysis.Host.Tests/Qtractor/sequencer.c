// An ALSA sequencer with no ports and no events, preloaded so that Qtractor starts on a machine with no sound driver.
// Qtractor hands a clip's notes to its plugins by itself. Arguments that are not read are left out.
#include <poll.h>
#include <stddef.h>

#define RETURNS(value, name) int snd_seq_##name(void) { return value; }

int snd_seq_open(void **sequencer) {
    static char nothing[4096];
    *sequencer = nothing;
    return 0;
}

int snd_seq_poll_descriptors(void *sequencer, struct pollfd *files) {
    files->fd = -1;
    return 1;
}

int snd_seq_create_simple_port(void) {
    static int ports;
    return ports++;
}

RETURNS(128, client_id) RETURNS(1, poll_descriptors_count)
RETURNS(-1, query_next_client) RETURNS(-1, query_next_port) RETURNS(-1, query_port_subscribers)
RETURNS(-1, get_any_client_info) RETURNS(-1, get_any_port_info) RETURNS(-1, event_input)
RETURNS(0, close) RETURNS(0, set_client_name) RETURNS(0, delete_simple_port) RETURNS(0, event_input_pending)
RETURNS(0, get_port_info) RETURNS(0, set_port_info) RETURNS(0, subscribe_port) RETURNS(0, unsubscribe_port)
RETURNS(0, alloc_queue) RETURNS(0, free_queue) RETURNS(0, control_queue) RETURNS(0, set_queue_timer)
RETURNS(0, get_queue_status) RETURNS(0, get_queue_tempo) RETURNS(0, set_queue_tempo)
RETURNS(0, event_output) RETURNS(0, event_output_direct) RETURNS(0, remove_events)
RETURNS(0, drain_output) RETURNS(0, drop_input) RETURNS(0, drop_output)
