#!/usr/bin/env bash
# Writes each library's PublicAPI.Unshipped.txt afresh: all that is public and in no release yet.
set -euo pipefail
cd "$(dirname "$0")/.."
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_CLI_UI_LANGUAGE=en

for list in src/*/PublicAPI.Unshipped.txt; do
  echo '#nullable enable' >"$list"
done

# The analyzer names each symbol that is missing, in the form that the list takes.
log=$(for project in src/RealtimeAnalysis.{Link,Offline}; do
  dotnet build "$project" --configuration Release --tl:off -p:WarningsNotAsErrors='"RS0016;NU1603;NU1900"' || exit
done) || { grep -v RS0016 <<<"$log" >&2; git checkout --quiet -- src/*/PublicAPI.Unshipped.txt; exit 1; }

for list in src/*/PublicAPI.Unshipped.txt; do
  name=$(basename "$(dirname "$list")")
  sed -n "s/.*RS0016: Symbol '\(.*\)' is not part .*$name.csproj].*/\1/p" <<<"$log" | LC_ALL=C sort -u >>"$list"
done
git diff --stat -- src/*/PublicAPI.Unshipped.txt
