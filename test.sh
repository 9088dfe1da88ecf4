#!/usr/bin/env bash
# Installs what the tests need, then builds with the analyzers, checks the format and runs every test.
# With "quick", it builds and runs only the tests that need nothing but the .NET SDK.
# With "arm64", it builds for a Raspberry Pi and tests that under qemu, which the whole run leaves out.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

case "$*" in
  quick)
    dotnet build --configuration Release
    export RTA_QUICK_TESTS=1
    options=(--filter 'Needs!=tools')
    [ "$(uname -s)" = Linux ] || options=(--filter 'Needs!=tools&System!=linux')
    ;;
  "")
    scripts/install-packages.sh $(cat tests/apt-packages.txt)
    dotnet build --configuration Release
    dotnet format --verify-no-changes --no-restore
    ./build.sh
    scripts/build-guest.sh win-x64
    # One project at a time: JACK and Ardour need the processor to themselves.
    options=(-maxcpucount:1 --filter 'System!=arm64')
    ;;
  arm64)
    scripts/install-packages.sh qemu-user libstdc++6-arm64-cross
    dotnet build --configuration Release
    ./build.sh plugins rta linux-arm64
    scripts/build-guest.sh linux-arm64
    options=(tests/RealtimeAnalysis.Host.Tests --filter 'System=arm64')
    ;;
  *)
    echo "Usage: ./test.sh [quick | arm64]" >&2
    exit 2
    ;;
esac

log=artifacts/test.log
status=0
dotnet test --configuration Release --no-build "${options[@]}" | tee "$log" || status=$?
awk '/^(Passed|Failed)! / { gsub(",", ""); failed += $4; passed += $6 } END { print passed + 0 " passed, " failed + 0 " failed" }' "$log"
exit "$status"
