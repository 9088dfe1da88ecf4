#!/usr/bin/env bash
# Stands in for Microsoft's link.exe, with LLVM's linker, MinGW-w64's import libraries and runtime.c.
# Native AOT calls it as: link.sh @link.rsp. It also compiles the C files that are listed there.
set -euo pipefail
response=${1#@}
work=$(dirname "$response")
mingw=${MINGW_ROOT:-/usr/x86_64-w64-mingw32}
linker=$(command -v lld-link-19 || command -v lld-link) || { echo "link.sh: error: lld-link is missing." >&2; exit 1; }

arguments=()
kind=EXE
while IFS= read -r argument; do
  case $argument in
    /SOURCELINK:* | /NATVIS:* | /NOEXP | /DEFAULTLIB:* | /MERGE:.managedcode=*) ;;
    /DLL) kind=DLL arguments+=("$argument") ;;
    *.c)
      object=$work/$(basename "$argument" .c).obj
      clang --target=x86_64-w64-mingw32 -isystem "$mingw/include" -O2 -Wall -Werror -c "$argument" -o "$object"
      arguments+=("$object")
      ;;
    */*) arguments+=("$argument") ;;
    *.lib) arguments+=("$mingw/lib/lib${argument%.lib}.a") ;;
    *) arguments+=("$argument") ;;
  esac
done < <(sed $'1s/^\xEF\xBB\xBF//' "$response" | tr -d '\r' | grep -oE '("[^"]*"|[^" ])+' | tr -d '"')

# import_from PART FUNCTIONS...: MinGW-w64 hides these functions of the Universal CRT, in favour of its own.
import_from() {
  printf '%s\n' "LIBRARY api-ms-win-crt-$1-l1-1-0.dll" EXPORTS "${@:2}" >"$work/$1.def"
  "$linker" /lib /machine:x64 "/def:$work/$1.def" "/out:$work/$1.lib"
  arguments+=("$work/$1.lib")
}
import_from math {acos,acosh,asin,asinh,atan,atan2,atanh,cbrt,ceil,cos,cosh,exp,floor,fma,fmod}{,f} \
  {log,log10,log2,modf,pow,sin,sinh,sqrt,tan,tanh}{,f}
import_from string strnlen

clang --target=x86_64-pc-windows-msvc -ffreestanding -fno-stack-protector -O2 -Wall -Werror -D$kind \
  -c "$(dirname "$0")/runtime.c" -o "$work/runtime.obj"
exec "$linker" "${arguments[@]}" "$work/runtime.obj" "$mingw/lib/libucrt.a" \
  /NODEFAULTLIB /alternatename:___chkstk_ms=__chkstk /Brepro
