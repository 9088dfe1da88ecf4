-- Runs each line of standard input, and prints its value. The track is: Player, the plugin named by arg[2], Recorder.
local project, serial = arg[1], 0
local api = ARDOUR.LuaAPI

local function slot (index) return Session:route_by_name ("Piano"):nth_plugin (index) end

local function tape () return slot (2):to_insert ():plugin (0):to_luaproc ():shmem ():to_float (0):array () end

local function list (first, count)
  local values, kept = {}, tape ()
  for at = 1, math.floor (count) do values[at] = string.format ("%.9g", kept[first + at]) end
  return table.concat (values, " ")
end

local function port (name)
  local plugin = slot (1):to_insert ():plugin (0)
  for index = 0, plugin:parameter_count () - 1 do
    if plugin:parameter_label (index) == name then return index end
  end
  error ("no parameter " .. name)
end

-- Counts blocks and not seconds, since the machine may be busy.
function wait (blocks)
  local last = tape ()[1] + blocks
  while tape ()[1] < last do sleep (0.005) end
end

function sines (lower, upper)
  api.set_processor_param (slot (0), 0, lower)
  api.set_processor_param (slot (0), 1, upper)
  wait (40)
end

function send (message)
  serial = serial + 1
  api.set_processor_param (slot (0), 2, message)
  wait (2)
  api.set_processor_param (slot (0), 3, serial)
  wait (3)
end

function get (name) return (api.get_processor_param (slot (1), port (name))) end

function set (name, value)
  assert (api.set_processor_param (slot (1), port (name), value))
  wait (3)
end

function record ()
  tape ()[2] = 0
  while tape ()[2] < 48000 do sleep (0.01) end
  return list (3, 48000)
end

function messages () return list (3 + 48000, tape ()[3]) end

function reload ()
  Session:save_state ("", false, false, false, false, false)
  collectgarbage ()
  close_session ()
  AudioEngine:set_backend ("None (Dummy)", "", "")
  assert (load_session (project, "concert"))
  wait (3)
end

local function build ()
  local one = ARDOUR.ChanCount (ARDOUR.DataType ("midi"), 1)
  Session:new_midi_track (one, one, false, ARDOUR.PluginInfo (), nil, nil, 1, "Piano", -1, ARDOUR.TrackMode.Normal, false)
  for index, name in ipairs { "Player", arg[2], "Recorder" } do
    local plugin = api.new_plugin (Session, name, index == 2 and ARDOUR.PluginType.VST3 or ARDOUR.PluginType.Lua, "")
    assert (not plugin:isnil () and Session:route_by_name ("Piano"):add_processor_by_index (plugin, -1, nil, true) == 0, "cannot insert " .. name)
  end
  wait (3)
end

AudioEngine:set_backend ("None (Dummy)", "", "")
assert (create_session (project, "concert", 48000))
build ()
for line in io.lines () do
  io.stdout:write ("\nanswer " .. tostring ((assert (load ("return " .. line)) ())) .. "\n")
  io.stdout:flush ()
end
collectgarbage ()
close_session ()
