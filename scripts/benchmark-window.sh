#!/usr/bin/env bash
# Measures the window on a screen with no GPU while the demo plays, and prints a line of JSON for each view and size.
# Usage: scripts/benchmark-window.sh [SECONDS [VIEW...]]. RTA names the command and SIZES the sizes.
set -euo pipefail
rta=${RTA:-$(dirname "$0")/../dist/rta/rta}
seconds=${1:-30}
views=("${@:2}")
[ -x "$rta" ] || { echo "$rta is missing: run ./build.sh first." >&2; exit 1; }

scratch=$(mktemp --directory)
trap 'kill $(jobs -p); wait; rm -r "$scratch"' EXIT
export RTA_LINK_FOLDER=$scratch/link

mkfifo "$scratch/display"
Xvfb -displayfd 1 -screen 0 1920x1080x24 -nolisten tcp -noreset >"$scratch/display" &
read -r display <"$scratch/display"
"$rta" demo --no-window --audio clock --seconds 1000000 >/dev/null 2>&1 &

for size in ${SIZES:-1280x720 1920x1080}; do
  for view in "${views[@]:-stage}"; do
    printf '%s %s ' "$size" "$view"
    DISPLAY=:$display "$rta" monitor --measure --seconds "$seconds" --size "$size" --view "$view"
  done
done
