# Climbs through the chord that you hold, an octave up and in just intonation. A rougher sound makes it brighter.
# Start `rta live --osc 4560 --osc-rate 10`, paste this into a buffer and press Run.

live_loop :climb do
  use_real_time
  use_synth :saw
  roughness, = get("/osc*/rta/roughness") || [0]

  # Each note is three numbers: its key, its cents and its hertz.
  hertz = (get("/osc*/rta/notes") || []).each_slice(3).map(&:last)
  unless hertz.empty?
    play hz_to_midi(2 * hertz.ring.tick), release: 0.3, amp: 0.5, cutoff: [75 + 90 * roughness, 120].min
  end
  sleep 0.25
end
