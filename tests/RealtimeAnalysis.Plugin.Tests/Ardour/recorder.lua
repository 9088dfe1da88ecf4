ardour { ["type"] = "dsp", name = "Recorder", license = "MIT", author = "RealtimeAnalysis", description = "Keeps all MIDI, and a second of audio on request" }

-- Shared memory: three counts, then the samples, then the messages. Floats hold three bytes exactly.
local BLOCKS, SAMPLES, MESSAGES, SECOND = 1, 2, 3, 48000

function dsp_ioconfig () return { { audio_in = 2, audio_out = 2, midi_in = 1, midi_out = 1 } } end

function dsp_init ()
  self:shmem ():allocate (2 * SECOND)
  self:shmem ():clear ()
end

function dsp_run (inputs, _, frames)
  local tape, left = self:shmem ():to_float (0):array (), inputs[1]:array ()
  local filled = math.floor (tape[SAMPLES])
  if filled < SECOND then
    for at = 1, math.min (frames, SECOND - filled) do tape[3 + filled + at] = left[at] end
    tape[SAMPLES] = filled + frames
  end
  for _, event in ipairs (midiin) do
    tape[MESSAGES] = tape[MESSAGES] + 1
    tape[3 + SECOND + math.floor (tape[MESSAGES])] = (event.data[1] << 16) | ((event.data[2] or 0) << 8) | (event.data[3] or 0)
  end
  tape[BLOCKS] = tape[BLOCKS] + 1
end
