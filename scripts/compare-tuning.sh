#!/usr/bin/env bash
# Retunes each MIDI file under some folders with two builds of rta, and fails unless they write the same bytes.
# Usage: scripts/compare-tuning.sh OLD_RTA NEW_RTA FOLDER...
set -euo pipefail
[ $# -ge 3 ] || { sed -n 's/^# Usage/Usage/p' "$0" >&2; exit 2; }
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

same=0 different=0
while IFS= read -r -d '' file; do
  for options in "--output mpe" "--output multichannel" "--output mts" "--mode steady --prime-limit 7" "--mode scale"; do
    rm -f "$scratch"/{old,new}.mid
    if "$1" retune "$file" --out "$scratch/old.mid" $options &>/dev/null &&
      "$2" retune "$file" --out "$scratch/new.mid" $options &>/dev/null &&
      cmp -s "$scratch"/{old,new}.mid; then
      same=$((same + 1))
    else
      different=$((different + 1))
      echo "Differs or fails: $file $options"
    fi
  done
done < <(find "${@:3}" -type f -iname '*.mid' -print0 | sort -z)
echo "$same the same, $different different"
[ $same -gt 0 ] && [ $different = 0 ]
