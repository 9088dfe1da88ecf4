#!/usr/bin/env bash
# Measures the Native AOT code beside its peers on the music in a folder, and fails if a target is missed.
# Usage: scripts/benchmark.sh FOLDER [hop|diagrams|blocks|events|cable|automation|hosting|crowd|editor|soak|day]...
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
place=$root/artifacts/native/benchmarks

"$root/scripts/install-packages.sh" libfftw3-single3 python3-gudhi
command -v npm >/dev/null || "$root/scripts/install-packages.sh" npm
[ -d "$place/node_modules/essentia.js" ] || npm install --silent --ignore-scripts --prefix "$place" essentia.js@0.1.3
"$root/build.sh" plugins
if [[ $# = 1 || " ${*:2} " = *" editor "* ]]; then
  "$root/scripts/install-packages.sh" xvfb
  "$root/build.sh" rta
fi
dotnet publish "$root/tests/RealtimeAnalysis.Benchmarks" --configuration Release --runtime linux-x64 -p:PublishAot=true --output "$place" --verbosity quiet --nologo
status=0
NODE_PATH=$place/node_modules "$place/RealtimeAnalysis.Benchmarks" "$@" || status=$?

# With no part named, and a folder that was not refused, the command is timed too.
if [ $# = 1 ] && [ $status != 2 ]; then
  "$root/scripts/install-packages.sh" sox time
  "$root/scripts/time-files.py" --any-music "$1" || status=$?
fi
exit $status
