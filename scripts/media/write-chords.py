#!/usr/bin/python3
"""Writes chords as a MIDI file. Usage: write-chords.py OUT.mid SECONDS_EACH "60 64 67"... Needs python3-mido."""
import sys

import mido

out, seconds, *chords = sys.argv[1:]

# At the default tempo, a tick is a millisecond.
midi = mido.MidiFile(ticks_per_beat=500)
track = midi.add_track()
for chord in chords:
    keys = [int(key) for key in chord.split()]
    track.extend(mido.Message("note_on", note=key, velocity=88) for key in keys)
    track.extend(mido.Message("note_off", note=key) for key in keys)
    track[-len(keys)].time = round(1000 * float(seconds))
midi.save(out)
