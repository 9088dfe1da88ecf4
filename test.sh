#!/usr/bin/env bash
# Installs what the tests need, then builds with the analyzers, checks the format and runs every test.
# With "quick", it builds and runs only the tests that need nothing but the .NET SDK.
# The whole run leaves out two modes. "arm64" builds for a Raspberry Pi and tests that under qemu.
# "examples" installs SuperCollider, Sonic Pi and Tidal, and plays their pieces.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

logs=artifacts/logs
status=0

# step NAME COMMAND... prints the command's output in one piece when it ends, since steps run side by side.
step() {
  local start=$SECONDS result=0
  "${@:2}" >"$logs/$1.log" 2>&1 </dev/null || result=$?
  printf '== %s: %d s, exit code %d\n%s\n' "$1" $((SECONDS - start)) $result "$(cat "$logs/$1.log")"
  return $result
}

# run_tests FILTER PROJECT... takes one project at a time. It fails if the filter finds no test, or one crashes.
run_tests() {
  local project output result=0 found=
  for project in "${@:2}"; do
    # A shell switches Ctrl-C off for its background jobs, and the tests press it.
    output=$(perl -e '$SIG{INT} = $SIG{QUIT} = "DEFAULT"; exec @ARGV' \
      dotnet test "artifacts/bin/$project/release/$project.dll" --filter "$1" \
      --logger trx --results-directory "$logs") || result=$?
    echo "$output"
    [[ $output != *'Passed! '* ]] || found=yes
  done
  [ $result = 0 ] && [ -n "$found" ]
}

everything() {
  local libraries=(RealtimeAnalysis.{Engine,Offline}.Tests) others=() project job
  for project in "${projects[@]}"; do
    [[ " ${libraries[*]} " = *" $project "* ]] || others+=("$project")
  done

  # Each test of the other projects meets exactly one of these three filters, unless it is for a mode of its own.
  local here='System!=arm64&System!=examples' word listening= deaf=
  for word in Jack Ardour Qtractor SystemAudio WindowsLive; do
    listening+="|FullyQualifiedName~$word"
    deaf+="&FullyQualifiedName!~$word"
  done
  local windows="$here&System=windows$deaf" shared="$here&System!=windows$deaf" alone="$here&(${listening#|})"

  step build dotnet build --configuration Release &
  job=$!
  scripts/install-packages.sh $(cat tests/apt-packages.txt)
  wait $job

  # The format check reads what the build restored, which build.sh rewrites. The libraries' tests read neither.
  step libraries run_tests 'System!=arm64' "${libraries[@]}" &
  job=$!
  step format dotnet format --verify-no-changes --no-restore || status=1
  step dist ./build.sh
  step guest scripts/build-guest.sh win-x64
  wait $job || status=1

  # The native command is what users get, and it starts seconds sooner.
  export RTA_TESTED_COMMAND=$PWD/dist/rta/rta

  # These mostly wait for the programs that they start.
  step windows run_tests "$windows" RealtimeAnalysis.Host.Tests &
  job=$!
  step linux run_tests "$shared" "${others[@]}" || status=1
  wait $job || status=1

  # A sound server drops blocks on a busy processor, so a test that listens to one has such a word in its name.
  step alone run_tests "$alone" "${others[@]}" || status=1
}

projects=($(cd tests && echo *.Tests))
rm -rf $logs
mkdir -p $logs
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT

case "$*" in
  "") everything ;;
  quick)
    dotnet build --configuration Release
    export RTA_QUICK_TESTS=1
    filter='Needs!=tools'
    [ "$(uname -s)" = Linux ] || filter+='&System!=linux'
    dotnet test --configuration Release --no-build --filter "$filter" | tee $logs/quick.log || status=1
    ;;
  arm64)
    scripts/install-packages.sh qemu-user libstdc++6-arm64-cross
    dotnet build --configuration Release
    ./build.sh plugins rta linux-arm64
    scripts/build-guest.sh linux-arm64
    step arm64 run_tests 'System=arm64' RealtimeAnalysis.Host.Tests || status=1
    ;;
  examples)
    scripts/install-packages.sh jackd2 liblo-tools procps puredata-core supercollider-{language,server} \
      sonic-pi-server ghc libghc-tidal-dev
    dotnet build --configuration Release tests/RealtimeAnalysis.Host.Tests
    step examples run_tests 'FullyQualifiedName~.ExampleTests.' RealtimeAnalysis.Host.Tests || status=1
    ;;
  *)
    echo "Usage: ./test.sh [quick | arm64 | examples]" >&2
    exit 2
    ;;
esac

awk '/^(Passed|Failed)! / { gsub(",", ""); failed += $4; passed += $6 }
  END { print passed + 0 " passed, " failed + 0 " failed" }' $logs/*.log
exit $status
