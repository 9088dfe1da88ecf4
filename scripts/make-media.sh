#!/usr/bin/env bash
# Remakes the manual's sound, plot, animation and screenshots from dist/, by following its walkthroughs.
# Usage: scripts/make-media.sh [sound|window|pure_data|ardour|qtractor]...
# The clicks are placed for Debian 12's programs, so look at the results. On a busy machine, set PATIENCE=3.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
rta=${RTA:-$root/dist/rta/rta} images=$root/docs/images
. "$root/scripts/media/desk.sh"

cadence=("a d g" "a d h" "s f h" "s g j" "a d g")

sound() {
  local name=tempered-then-just
  "$root/scripts/media/write-chords.py" "$root/examples/chords.mid" 4 \
    "60 64 67" "60 64 69" "60 61 62 66 67" "62 65 69" "59 62 67"
  "$root/scripts/media/write-chords.py" chord.mid 3.5 "48 60 64 67"
  "$rta" render chord.mid --out tempered.wav --depth 0
  "$rta" render chord.mid --out just.wav
  sox "|sox tempered.wav -p trim 0 4" "|sox just.wav -p trim 0 4" --bits 24 $name.wav
  lame --quiet -m m -b 96 $name.wav "$images/$name.mp3"
  "$rta" analyze $name.wav --plot "$images/beats.png" >/dev/null
}

window() {
  open_desk
  start "$rta" live
  await ' - RealtimeAnalysis'
  place 0 0
  press F1 F10
  play 1.5 "${cadence[@]}"
  ffmpeg -nostdin -loglevel error -f x11grab -draw_mouse 0 -framerate 8 -window_id "$window" -t 8 -i "$DISPLAY" \
    -codec:v utvideo film.mkv &
  xdotool sleep 4 key F10
  wait $!
  shoot window
  ffmpeg -nostdin -loglevel error -y -i film.mkv -filter_complex \
    'scale=854:-1:flags=lanczos,split[a][b];[a]palettegen=64[colours];[b][colours]paletteuse=dither=none' \
    "$images/window.gif"
  xdotool keyup a d g
  press F12
  pause 2
  shoot setup
}

pure_data() {
  open_desk
  cp "$root/examples/pure-data.pd" .
  start pd -jack -r 48000 -nomidi -nrt -noprefs pure-data.pd
  await pure-data.pd
  start "$rta" live --no-window --osc 9000 --input "$root/examples/chords.mid" --loop
  xdotool windowactivate "$window"
  pause 2
  shoot pure-data
}

ardour() {
  open_desk
  "$rta" install >/dev/null

  # Ardour distrusts a scan that is not a second newer than the library. Other instruments would lengthen its list.
  touch --date '-1 minute' "$HOME"/.vst3/*/Contents/*/*.so
  start env LV2_PATH="$scratch" LXVST_PATH="$scratch" ardour --no-announcements --no-splash
  await '^Ardour$'
  press alt+f alt+f alt+f alt+a
  await 'Session Setup'
  xdotool type concert
  press Return
  await 'Audio/MIDI Setup'
  xdotool mousemove 700 309 click 5
  pause 2
  click 977 610
  await 'concert - Ardour'
  pause 5
  click 690 70 --repeat 2
  click 300 31
  click 345 398
  await 'Plugin Manager'
  click 132 468
  pause 8
  click 659 107
  press ctrl+shift+n
  await 'Add Track'
  place 0 0
  click 75 89
  click 330 351
  press End Up Return
  shoot ardour-track
  click 590 481
  pause 3
  press shift+e
  click 330 375
  click 62 197 --repeat 2
  await 'RealtimeAnalysis Keys'
  place 200 130
  click 1183 248
  click 1118 208
  play 2 "${cadence[@]}"
  click 1202 208
  xdotool mousemove 1350 600 sleep 1.5
  shoot editor 1380x860+0+0
}

qtractor() {
  open_desk
  "$rta" install >/dev/null
  clang -shared -fPIC -o sequencer.so "$root/tests/RealtimeAnalysis.Host.Tests/Qtractor/sequencer.c"
  start env LD_PRELOAD="$scratch/sequencer.so" qtractor
  await Untitled
  pause 3
  click 662 91
  await ^Track
  click 569 432
  click 566 301
  press alt+a
  await ^Plugins
  click 935 385
  press c Return
  pause 4
  click 560 440
  shoot qtractor 560x480+445+250
}

[ -x "$rta" ] || { echo "$rta is missing: run ./build.sh plugins rta first." >&2; exit 1; }
[ $# != 0 ] || set -- sound window pure_data ardour qtractor
"$root/scripts/install-packages.sh" ardour clang ffmpeg imagemagick jackd2 lame openbox puredata-{core,gui} \
  python3-mido qtractor sox xdotool xvfb
for part; do
  [[ $part =~ ^(sound|window|pure_data|ardour|qtractor)$ ]] || { sed -n 's/^# Usage/Usage/p' "$0" >&2; exit 2; }
  echo "Making $part"
  (
    scratch=$(mktemp --directory)
    trap '[ $? = 0 ] || tail "$scratch/log" >&2; close_desk; rm -r "$scratch"' EXIT
    cd "$scratch"
    "$part"
  )
done
