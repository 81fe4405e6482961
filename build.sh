#!/usr/bin/env bash
# Builds, tests and runs FracKernel. build.ps1 takes the same words.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
published=$root/artifacts/bin
portable=$root/artifacts/portable
packages=$root/artifacts/packages

usage() {
  cat <<'TEXT'
usage: ./build.sh COMMAND [ARGS]
  run ARGS      build if needed, then run frackernel ARGS
  test [ARGS]   build and run the tests; ARGS go to dotnet test
  publish       leave a Release build at artifacts/bin/frackernel, compiled for this processor;
                with --portable, one that runs wherever .NET does, and starts more slowly
  pack          leave the NuGet packages and the dotnet tool in artifacts/packages
  native [ONE]  leave the C library in artifacts/native and the Python package in artifacts/python;
                with ONE of baseline, avx2 and avx512, build only that engine
  lint          check formatting and style
  bench [ARGS]  run the benchmarks and the comparison with other solvers: quick (the default) or full;
                compare [quick|full] for the comparison alone; other ARGS go to BenchmarkDotNet
TEXT
}

require_sdk() {
  if ! command -v dotnet >/dev/null || ! (cd "$root" && dotnet --version >/dev/null 2>&1); then
    echo "FracKernel needs the .NET SDK, version 10 or later, and found none: https://dotnet.microsoft.com/download" >&2
    exit 1
  fi
}

# publish_to FOLDER [ARGS]
publish_to() {
  require_sdk
  rm -rf "$1"
  dotnet publish "$root/src/FracKernel.Cli" -c Release --nologo -v quiet -o "$@" </dev/null >&2 && touch "$1/.published"
}

publish() {
  case $* in
    --portable) publish_to "$published" ;;
    '') publish_to "$published" -p:Native=true || {
          echo "The native build failed, as it does without a C compiler's linker. Trying the portable one." >&2
          publish_to "$published"
        } ;;
    *) usage >&2; exit 2 ;;
  esac
}

pack() {
  require_sdk
  rm -rf "$packages"
  dotnet pack "$root/FracKernel.sln" -c Release --nologo -v quiet </dev/null >&2
}

native() {
  (($# <= 1)) || { usage >&2; exit 2; }
  require_sdk
  dotnet msbuild "$root/native/Native.proj" -nologo -v:quiet -p:Only="${1:-}" </dev/null >&2
}

is_current() {
  [[ -x $1/frackernel && -f $1/.published && -z $(find "$root/src" "$root"/native/*.targets "$root"/*.props -newer "$1/.published" -print -quit) ]]
}

run() {
  is_current "$published" && exec "$published/frackernel" "$@"
  is_current "$portable" || publish_to "$portable"
  exec "$portable/frackernel" "$@"
}

# The build runs the analyzers and the style rules, which leaves only the layout to check.
lint() {
  require_sdk
  cd "$root"
  dotnet build FracKernel.sln -c Release --nologo -v quiet
  dotnet format whitespace --folder --exclude artifacts --verify-no-changes
}

command=${1:-help}
shift || true
case $command in
  run) run "$@" ;;
  test) require_sdk; dotnet test "$root/FracKernel.sln" -c Release --nologo "$@" ;;
  publish) publish "$@"; echo "$published/frackernel" ;;
  pack) pack; echo "$packages" ;;
  native) native "$@"; echo "$root/artifacts/native" ;;
  lint) lint ;;
  bench) require_sdk; cd "$root"; dotnet run -c Release --project benchmarks/FracKernel.Benchmarks -- "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
