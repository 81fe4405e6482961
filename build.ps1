#!/usr/bin/env pwsh
# Builds, tests and runs FracKernel. build.sh takes the same words.
$ErrorActionPreference = 'Stop'
$root = $PSScriptRoot
$program = Join-Path $root ('artifacts/bin/frackernel' + $(if ($env:OS -eq 'Windows_NT') { '.exe' }))
$stamp = Join-Path $root 'artifacts/bin/.published'
$usage = @'
usage: ./build.ps1 COMMAND [ARGS]
  run ARGS     build if needed, then run frackernel ARGS
  test [ARGS]  build and run the tests; ARGS go to dotnet test
  publish      leave a Release build at artifacts/bin/frackernel
  lint         check formatting and style
  bench [ARGS] run the benchmarks and the comparison with other solvers: quick (the default) or full;
               compare [quick|full] for the comparison alone; other ARGS go to BenchmarkDotNet
'@

function Invoke-Dotnet([string[]] $words) {
    $found = (Get-Command dotnet -ErrorAction SilentlyContinue) -and (dotnet --list-sdks | Where-Object { $_ -match '^\d\d+\.' })
    if (-not $found) {
        [Console]::Error.WriteLine('FracKernel needs the .NET SDK, version 10 or later, and found none: https://dotnet.microsoft.com/download')
        exit 1
    }
    dotnet @words
    if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }
}

function Publish-Program {
    Invoke-Dotnet @('publish', "$root/src/FracKernel.Cli", '-c', 'Release', '-o', "$root/artifacts/bin", '--nologo', '-v', 'quiet') |
        ForEach-Object { [Console]::Error.WriteLine($_) }
    New-Item -ItemType File -Force $stamp | Out-Null
}

function Test-Current {
    if (-not ((Test-Path $program) -and (Test-Path $stamp))) { return $false }
    $published = (Get-Item -Force $stamp).LastWriteTimeUtc
    $sources = @(Get-ChildItem -Recurse "$root/src", "$root/native") + @(Get-Item "$root/*.props")
    -not ($sources | Where-Object { $_.LastWriteTimeUtc -gt $published })
}

$command = if ($args.Count) { $args[0] } else { 'help' }
$rest = @($args | Select-Object -Skip 1)
switch ($command) {
    'run' {
        if (-not (Test-Current)) { Publish-Program }
        & $program @rest
        exit $LASTEXITCODE
    }
    'test' { Invoke-Dotnet (@('test', "$root/FracKernel.sln", '-c', 'Release', '--nologo') + $rest) }
    'publish' { Publish-Program; $program }
    'lint' { Invoke-Dotnet @('format', "$root/FracKernel.sln", '--verify-no-changes') }
    'bench' {
        Push-Location $root
        try { Invoke-Dotnet (@('run', '-c', 'Release', '--project', 'benchmarks/FracKernel.Benchmarks', '--') + $rest) }
        finally { Pop-Location }
    }
    { $_ -in 'help', '-h', '--help' } { $usage }
    default { [Console]::Error.WriteLine($usage); exit 2 }
}
