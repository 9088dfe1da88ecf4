ardour { ["type"] = "dsp", name = "Player", license = "MIT", author = "RealtimeAnalysis", description = "Two sines, and MIDI on request" }

local clock, played = 0, 0

local function input (name, most) return { ["type"] = "input", name = name, min = 0, max = most, default = 0 } end

function dsp_params () return { input ("lower", 2000), input ("upper", 2000), input ("message", 0xFFFFFF), input ("serial", 1000) } end

function dsp_ioconfig () return { { audio_in = -1, audio_out = 2, midi_in = 1, midi_out = 1 } } end

function dsp_run (_, outputs, frames)
  local ports = CtrlPorts:array ()
  local left, right = outputs[1]:array (), outputs[2]:array ()
  for at = 1, frames do
    local turn = 2 * math.pi * clock / 48000
    -- Whole steps of 1/8192, which the test can compute exactly.
    left[at] = math.floor (2000 * (math.sin (ports[1] * turn) + math.sin (ports[2] * turn)) + 0.5) / 8192
    right[at] = left[at]
    clock = (clock + 1) % 48000
  end
  if ports[4] ~= played then
    local message = math.floor (ports[3])
    midiout[1] = { time = 1, data = { message >> 16, (message >> 8) & 255, message & 255 } }
    played = ports[4]
  end
end
