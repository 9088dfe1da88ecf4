#!/usr/bin/env bash
# Makes dist/. With no arguments: plugins rta archive packages and, on x86-64 Linux, win-x64.
# A runtime such as win-x64, linux-arm64 or osx-arm64 as an argument publishes rta for that system, into dist/RUNTIME.
# Where native code can be linked for it, its archive with the plugins is made too.
set -euo pipefail
cd "$(dirname "$0")"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
# Each publish compiles the libraries anew. The analyzers see the same code in dotnet build, which test.sh runs.
export RunAnalyzers=false

name=RealtimeAnalysis
version=$(sed -n 's:.*<Version>\(.*\)</Version>.*:\1:p' Directory.Build.props)
case $(uname -s) in Linux) system=linux ;; Darwin) system=osx ;; *) system=win ;; esac
case $(uname -m) in arm64 | aarch64) processor=arm64 ;; *) processor=x64 ;; esac
own_runtime=$system-$processor

# What the steps build for, and where they leave it. build_for changes these for its own steps.
runtime=$own_runtime plugin_folder=dist rta_folder=dist/rta

# publish PROJECT FOLDER OPTIONS...
publish() {
  rm -rf "$2"
  dotnet publish "$1" --configuration Release --output "$2" --verbosity quiet "${@:3}"
  rm -rf "$2"/*.{pdb,xml,dsym}
}

publish_native() {
  local packages=(clang zlib1g-dev) options=(--runtime "$runtime" -p:PublishAot=true)
  case $own_runtime/$runtime in
    linux-x64/win-x64)
      packages=(clang lld-19 mingw-w64-x86-64-dev zip)
      options+=(-p:DisableUnsupportedError=true -p:IlcUseEnvironmentalTools=true -p:NativeDebugSymbols=false)
      options+=(-p:CppLinker="$PWD/native/windows/link.sh")
      ;;
    linux-x64/linux-arm64)
      packages=(clang gcc-aarch64-linux-gnu libc6-dev-arm64-cross)
      options+=(-p:ObjCopyName=aarch64-linux-gnu-objcopy)
      ;;
  esac
  [ $system != linux ] || scripts/install-packages.sh "${packages[@]}"
  publish "$1" "$2" "${options[@]}"
}

# mac_bundle LIBRARY BUNDLE. Untried.
mac_bundle() {
  mkdir -p "$2/Contents/MacOS"
  cp "$1" "$2/Contents/MacOS/$name"
  sed "s/@VERSION@/$version/; s/@FORMAT@/${2##*.}/" plugin/Info.plist >"$2/Contents/Info.plist"
  printf 'BNDL????' >"$2/Contents/PkgInfo"
  codesign --force --sign - "$2"
}

plugins() {
  local native=artifacts/native/plugin vst3=$plugin_folder/$name.vst3 clap=$plugin_folder/$name.clap machine
  [ "$runtime" = $own_runtime ] || native+=-$runtime
  local library=$native/$name.Plugin
  case $runtime in *-x64) machine=x86_64 ;; win-arm64) machine=arm64 ;; *) machine=aarch64 ;; esac
  publish_native plugin/$name.Plugin $native
  rm -rf "$vst3" "$clap"
  case $runtime in
    linux-*)
      install -D $library.so "$vst3/Contents/$machine-linux/$name.so"
      install $library.so "$clap"
      ;;
    win-*)
      install -D $library.dll "$vst3/Contents/$machine-win/$name.vst3"
      install $library.dll "$clap"
      ;;
    osx-*)
      mac_bundle $library.dylib "$vst3"
      mac_bundle $library.dylib "$clap"
      ;;
  esac
}

# Of what the last build of rta restored.
licences() {
  rm -rf "$1"
  scripts/collect-licences.sh artifacts/obj/$name.Cli/project.assets.json "$1"
}

# miniaudio.dll takes five functions from the Visual C++ runtime, which is no part of Windows. ucrtbase.dll is, and has
# them.
use_universal_crt() {
  perl -0777 -pi -e 's/VCRUNTIME140\.dll/ucrtbase.dll\0\0\0\0/' "$1"
}

rta() {
  publish_native host/$name.Cli "$rta_folder"
  rm -f "$rta_folder"/*.dbg
  licences "$rta_folder/licences"
  [[ $runtime != win-* ]] || use_universal_crt "$rta_folder/miniaudio.dll"
  [ "$own_runtime/$runtime" != linux-x64/win-x64 ] || mingw_licence "$rta_folder/licences"
}

mingw_licence() {
  local copyright=${MINGW_LICENCE:-/usr/share/doc/mingw-w64-x86-64-dev/copyright}
  install -D -m 644 "$copyright" "$1/MinGW-w64/LICENSE.txt"
  echo "MinGW-w64, for its import libraries: ZPL-2.1 and public domain" >>"$1/README.txt"
}

archive() {
  local folder=$name-$version-$runtime stage=artifacts/archive
  rm -rf $stage dist/"$folder".zip
  mkdir -p $stage/"$folder"
  cp -R "$rta_folder" $stage/"$folder"/rta
  cp -R "$plugin_folder"/$name.{vst3,clap} {README,CHANGELOG,CONTRIBUTING}.md LICENSE docs examples $stage/"$folder"
  mv $stage/"$folder"/{rta/,}licences
  case $system/$runtime in
    win/*) "$SYSTEMROOT/System32/tar.exe" -C $stage -acf dist/"$folder".zip "$folder" ;;
    */win-*) (cd $stage && zip -qrX ../../dist/"$folder".zip "$folder") ;;
    *) tar -C $stage -czf dist/"$folder".tar.gz "$folder" ;;
  esac
}

build_for() {
  local runtime=$1 plugin_folder=artifacts/plugins/$1 rta_folder=dist/$1
  case $own_runtime/$runtime in
    "$runtime/$runtime" | linux-x64/win-x64 | linux-x64/linux-arm64)
      plugins
      rta
      archive
      ;;
    *)
      # With no linker for that system, rta carries the runtime and its compiler.
      publish host/$name.Cli "$rta_folder" --runtime "$runtime" --self-contained
      licences "$rta_folder/licences"
      ;;
  esac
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

if [ $# = 0 ]; then
  set -- plugins rta archive packages
  [ $own_runtime != linux-x64 ] || set -- "$@" win-x64
fi
mkdir -p dist
for step in "$@"; do
  echo "Building $step"
  start=$SECONDS
  case $step in
    plugins | rta | archive | packages) "$step" ;;
    win-* | osx-* | linux-*) build_for "$step" ;;
    *)
      echo "build.sh: '$step' is not plugins, rta, archive, packages or a runtime such as win-x64." >&2
      exit 2
      ;;
  esac
  echo "  in $((SECONDS - start)) s"
done
