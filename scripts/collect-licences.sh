#!/usr/bin/env bash
# Copies the licences and notices of the packages that a build restored, a folder for each.
# Usage: scripts/collect-licences.sh PROJECT.ASSETS.JSON FOLDER. Run it before another restore rewrites that file.
set -euo pipefail
[ $# = 2 ] || { echo "Usage: $0 PROJECT.ASSETS.JSON FOLDER" >&2; exit 2; }
assets=$(tr -d '\r' <"$1")
target=$2
own_licence=$(dirname "$0")/../LICENSE

fail() {
  echo "collect-licences.sh: $*" >&2
  exit 1
}

# NuGet writes one value a line, so sed can stand in for a JSON parser that the machine may lack.
caches=$(sed -n '/"packageFolders"/,/^  }/s/^ *"\(.*\)": {},\{0,1\}$/\1/p' <<<"$assets" | sed 's:\\\\:/:g')
libraries=$(sed -n '/"type": "package"/{n;s/^ *"path": "\(.*\)",$/\1/p;}' <<<"$assets")
runtimes=$(sed -n '/"name": "Microsoft\.NETCore\.App\.Runtime\./{N;s/.*"name": "\([^"]*\)".*"\[\([^,]*\),.*/\1\/\2/p;}' <<<"$assets" | tr '[:upper:]' '[:lower:]')
[ -n "$libraries" ] || fail "$1 lists no packages."

# folder_of NAME/VERSION
folder_of() {
  while read -r cache; do
    if [ -d "$cache/$1" ]; then
      (cd "$cache/$1" && pwd)
      return
    fi
  done <<<"$caches"
  fail "$1 is not in the package cache. Build first."
}

# field FOLDER ELEMENT
field() {
  sed -n "s:.*<$2\( [^>]*\)\{0,1\}>\(.*\)</$2>.*:\2:p" "$1"/*.nuspec | sed 's/&amp;/\&/g'
}

mkdir -p "$target"
cat >"$target/README.txt" <<'END'
RealtimeAnalysis is built from the packages below. Each has a folder here with its licence, and with the
notices of the native code inside it. A few serve only the build, or other systems than this one.

Avalonia.Fonts.Inter holds the Inter typeface, copyright 2020 The Inter Project Authors, under the
SIL Open Font License 1.1 (http://scripts.sil.org/OFL). Each font carries that notice in its name table.

SoundFlow.Codecs.FFMpeg holds the library soundflow-ffmpeg, built from FFmpeg (https://ffmpeg.org) and LAME
(https://lame.sourceforge.io). They are under the GNU Lesser General Public License 2.1 or later
(https://www.gnu.org/licenses/old-licenses/lgpl-2.1.txt). The library is a file of its own, which you may replace.
Its source and build are at https://github.com/LSXPrime/SoundFlow, commit c9bcf735.

END
lgpl=/usr/share/common-licenses/LGPL-2.1
[ ! -f "$lgpl" ] || install -m 644 "$lgpl" "$target/LGPL-2.1.txt"

for package in $libraries $runtimes; do
  source=$(folder_of "$package")
  name=$(field "$source" id)
  licence=$(field "$source" license)
  mkdir -p "$target/$name"
  find "$source" -maxdepth 2 -type f \( -iname '*licen[cs]e*' -o -iname '*notice*' -o -iname 'copying*' \) -exec install -m 644 {} "$target/$name" \;

  # Many packages name the MIT licence and its holder, and leave out the text that it asks copies to carry.
  if [ -z "$(find "$target/$name" -iname '*licen[cs]e*' -type f)" ]; then
    [ "$licence" = MIT ] || fail "$name has no licence file, and its licence is '$licence'."
    holder=$(field "$source" copyright)
    printf 'MIT License\n\n%s\n\n' "${holder:-Copyright (c) $(field "$source" authors)}" >"$target/$name/LICENSE.txt"
    sed -n '/^Permission/,$p' "$own_licence" >>"$target/$name/LICENSE.txt"
  fi
  echo "$name ${package#*/}: $licence" >>"$target/README.txt"
done
