#!/usr/bin/env bash
# Makes dist/. With no arguments: plugins rta archive packages.
# A runtime such as win-x64 or osx-arm64 as an argument publishes rta for that system, into dist/RUNTIME.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

name=RealtimeAnalysis
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
case $(uname -s) in Linux) system=linux ;; Darwin) system=osx ;; *) system=win ;; esac
case $(uname -m) in arm64 | aarch64) processor=arm64 ;; *) processor=x64 ;; esac
runtime=$system-$processor

# publish PROJECT FOLDER OPTIONS...
publish() {
  rm -rf "$2"
  dotnet publish "$1" --configuration Release --output "$2" --verbosity quiet "${@:3}"
  rm -rf "$2"/*.{pdb,xml,dsym}
}

publish_native() {
  [ $system != linux ] || scripts/install-packages.sh clang zlib1g-dev
  publish "$1" "$2" --runtime $runtime -p:PublishAot=true
}

# mac_bundle LIBRARY BUNDLE
mac_bundle() {
  mkdir -p "$2/Contents/MacOS"
  cp "$1" "$2/Contents/MacOS/$name"
  sed "s/@VERSION@/$version/; s/@FORMAT@/${2##*.}/" plugin/Info.plist >"$2/Contents/Info.plist"
  printf 'BNDL????' >"$2/Contents/PkgInfo"
  codesign --force --sign - "$2"
}

# The Windows and macOS layouts are untried.
plugins() {
  local library=artifacts/native/plugin/$name.Plugin vst3=dist/$name.vst3 clap=dist/$name.clap
  publish_native plugin/$name.Plugin artifacts/native/plugin
  rm -rf $vst3 $clap
  case $system in
    linux)
      install -D $library.so "$vst3/Contents/$(uname -m)-linux/$name.so"
      install $library.so $clap
      ;;
    win)
      install -D $library.dll "$vst3/Contents/${processor/x64/x86_64}-win/$name.vst3"
      install $library.dll $clap
      ;;
    osx)
      mac_bundle $library.dylib $vst3
      mac_bundle $library.dylib $clap
      ;;
  esac
}

# Of what the last build of rta restored.
licences() {
  rm -rf "$1"
  scripts/collect-licences.sh artifacts/obj/$name.Cli/project.assets.json "$1"
}

rta() {
  publish_native host/$name.Cli dist/rta
  rm -f dist/rta/*.dbg
  licences dist/rta/licences
}

# Native AOT cannot compile for another system, so these carry the runtime and its compiler.
rta_for() {
  publish host/$name.Cli "dist/$1" --runtime "$1" --self-contained
  licences "dist/$1/licences"
}

archive() {
  local folder=$name-$version-$runtime stage=artifacts/archive
  rm -rf $stage
  mkdir -p $stage/"$folder"
  cp -R dist/rta dist/$name.vst3 dist/$name.clap README.md LICENSE docs $stage/"$folder"
  mv $stage/"$folder"/{rta/,}licences
  tar -C $stage -czf dist/"$folder".tar.gz "$folder"
}

packages() {
  # The tool is packed from whatever its publish folder holds.
  rm -rf dist/packages artifacts/publish/$name.Cli
  dotnet restore host/$name.Cli --verbosity quiet
  licences artifacts/licences
  for project in src/$name.{Models,Engine,Link,Offline} host/$name.Cli; do
    dotnet pack $project --configuration Release --output dist/packages --verbosity quiet
  done
}

[ $# -gt 0 ] || set -- plugins rta archive packages
mkdir -p dist
for step in "$@"; do
  echo "Building $step"
  case $step in
    plugins | rta | archive | packages) "$step" ;;
    win-* | osx-* | linux-*) rta_for "$step" ;;
    *)
      echo "build.sh: '$step' is not plugins, rta, archive, packages or a runtime such as win-x64." >&2
      exit 2
      ;;
  esac
done
