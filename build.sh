#!/usr/bin/env bash
# Builds, tests and runs FracKernel. build.ps1 takes the same words.
set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
program=$root/artifacts/bin/frackernel
stamp=$root/artifacts/bin/.published

usage() {
  cat <<'TEXT'
usage: ./build.sh COMMAND [ARGS]
  run ARGS     build if needed, then run frackernel ARGS
  test [ARGS]  build and run the tests; ARGS go to dotnet test
  publish      leave a Release build at artifacts/bin/frackernel
  lint         check formatting and style
  bench [ARGS] run the benchmarks and the comparison with other solvers: quick (the default) or full;
               compare [quick|full] for the comparison alone; other ARGS go to BenchmarkDotNet
TEXT
}

require_sdk() {
  if ! command -v dotnet >/dev/null || ! (cd "$root" && dotnet --version >/dev/null 2>&1); then
    echo "FracKernel needs the .NET SDK, version 10 or later, and found none: https://dotnet.microsoft.com/download" >&2
    exit 1
  fi
}

publish() {
  require_sdk
  dotnet publish "$root/src/FracKernel.Cli" -c Release -o "$root/artifacts/bin" --nologo -v quiet </dev/null >&2
  touch "$stamp"
}

is_current() {
  [[ -x $program && -f $stamp && -z $(find "$root/src" "$root/native" "$root"/*.props -newer "$stamp" -print -quit) ]]
}

command=${1:-help}
shift || true
case $command in
  run) is_current || publish; exec "$program" "$@" ;;
  test) require_sdk; dotnet test "$root/FracKernel.sln" -c Release --nologo "$@" ;;
  publish) publish; echo "$program" ;;
  lint) require_sdk; dotnet format "$root/FracKernel.sln" --verify-no-changes ;;
  bench) require_sdk; cd "$root"; dotnet run -c Release --project benchmarks/FracKernel.Benchmarks -- "$@" ;;
  help | -h | --help) usage ;;
  *) usage >&2; exit 2 ;;
esac
