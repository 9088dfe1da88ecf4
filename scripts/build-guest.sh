#!/usr/bin/env bash
# Publishes the program that runs the plugins' test hosts on another system. Usage: scripts/build-guest.sh RUNTIME
set -euo pipefail
cd "$(dirname "$0")/.."
dotnet publish tests/RealtimeAnalysis.Guest --configuration Release --runtime "$1" --self-contained \
  --output "artifacts/guest/$1" --verbosity quiet
