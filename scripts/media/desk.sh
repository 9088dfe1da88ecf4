# A screen, a sound server and a home of their own, and hands to work them. For make-media.sh.

# start COMMAND... runs until the picture is made.
start() { "$@" >>"$scratch/log" 2>&1 </dev/null & }

open_desk() {
  export HOME=$scratch/home XDG_RUNTIME_DIR=$scratch RTA_LINK_FOLDER=$scratch/link
  export JACK_DEFAULT_SERVER=rta-media JACK_NO_START_SERVER=1 JACK_NO_AUDIO_RESERVATION=1
  export PULSE_SERVER=unix:$scratch/no-server DBUS_SESSION_BUS_ADDRESS=unix:path=$scratch/no-bus
  unset XDG_{CONFIG,DATA,CACHE}_HOME SESSION_MANAGER
  mkdir "$HOME"
  mkfifo "$scratch/display"
  Xvfb -displayfd 1 -screen 0 1380x860x24 -nolisten tcp -noreset >"$scratch/display" 2>>"$scratch/log" &
  read -r DISPLAY <"$scratch/display"
  export DISPLAY=:$DISPLAY
  start openbox
  start jackd -n $JACK_DEFAULT_SERVER --no-realtime -S -t 5000 -d dummy -r 48000 -p 1024
  jack_wait --wait --timeout 30 >>"$scratch/log" 2>&1
}

# The last to start ends first. A DAW would ask whether to save.
close_desk() {
  local job
  for job in $(jobs -p | tac); do
    kill "$job" 2>/dev/null && sleep 1 && kill -KILL "$job" 2>/dev/null || true
  done
  wait
} 2>/dev/null

pause() { sleep $((${1:-1} * ${PATIENCE:-1})); }

# await TITLE waits for a window, and leaves its id in $window.
await() {
  local deadline=$((SECONDS + 60))

  # A search fails if another window closes meanwhile.
  until window=$(xdotool search --onlyvisible --limit 1 --name "$1" 2>/dev/null); do
    [ $SECONDS -lt $deadline ] || { echo "No window is named $1." >&2; exit 1; }
    sleep 0.5
  done
  pause 2
}

place() { xdotool windowmove "$window" "$1" "$2" && pause; }

# click X Y [OPTIONS...]
click() { xdotool mousemove "$1" "$2" sleep 0.3 click "${@:3}" 1 && pause; }

press() { for key; do xdotool key "$key" && pause; done; }

# play SECONDS CHORD... types each chord, such as "a d g", and leaves the last one held.
play() {
  local chord held=
  for chord in "${@:2}"; do
    xdotool ${held:+keyup $held} keydown $chord sleep "$1"
    held=$chord
  done
}

# shoot NAME [WIDTHxHEIGHT+X+Y] takes that part of the screen, or else $window.
shoot() {
  if [ $# = 2 ]; then set -- "$1" root -crop "$2" +repage; else set -- "$1" "$window"; fi
  import -silent -window "${@:2}" -strip "$images/$1.png"
}
