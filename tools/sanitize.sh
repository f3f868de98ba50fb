#!/usr/bin/env bash
# Runs the tests under AddressSanitizer and UBSan. With the argument
# "portable" it builds without any x86 vector code and without OpenMP.
set -euo pipefail
export MAKEFLAGS=-j2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/library" "$work/rationalcast"
cp -R DESCRIPTION NAMESPACE R data inst src "$work/rationalcast"
flags="-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all"
{
  echo "CFLAGS = -g -O1 -fno-omit-frame-pointer $flags"
  echo "LDFLAGS += $flags"
  if [ "${1:-}" = portable ]; then
    echo "CFLAGS += -DRC_PORTABLE"
    echo "SHLIB_OPENMP_CFLAGS ="
  fi
} >"$work/Makevars"
R_MAKEVARS_USER="$work/Makevars" R CMD INSTALL --preclean --no-test-load \
  --no-byte-compile --library="$work/library" "$work/rationalcast" >"$work/log" 2>&1 ||
  { cat "$work/log"; exit 1; }
# R itself is not instrumented, and frees nothing at exit. The C++ runtime is
# there for the packages that throw exceptions.
cc=$(R CMD config CC)
LD_PRELOAD="$($cc -print-file-name=libasan.so) $($cc -print-file-name=libstdc++.so)" \
  ASAN_OPTIONS=detect_leaks=0 R_LIBS="$work/library${R_LIBS:+:$R_LIBS}" \
  Rscript tools/test.R ${FILTER:+"$FILTER"}
