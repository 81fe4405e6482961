#!/usr/bin/env pwsh
# Builds, tests and runs FracKernel. build.sh takes the same words.
$ErrorActionPreference = 'Stop'
$root = $PSScriptRoot
$program = 'frackernel' + $(if ($env:OS -eq 'Windows_NT') { '.exe' })
$published = Join-Path $root 'artifacts/bin'
$portable = Join-Path $root 'artifacts/portable'
$packages = Join-Path $root 'artifacts/packages'
$usage = @'
usage: ./build.ps1 COMMAND [ARGS]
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
'@

function Invoke-Dotnet([string[]] $words, [switch] $mayFail) {
    $found = (Get-Command dotnet -ErrorAction SilentlyContinue) -and (dotnet --list-sdks | Where-Object { $_ -match '^\d\d+\.' })
    if (-not $found) {
        [Console]::Error.WriteLine('FracKernel needs the .NET SDK, version 10 or later, and found none: https://dotnet.microsoft.com/download')
        exit 1
    }
    dotnet @words
    if ($LASTEXITCODE -ne 0 -and -not $mayFail) { exit $LASTEXITCODE }
}

function Publish-Program([string] $folder, [switch] $native) {
    if (Test-Path $folder) { Remove-Item -Recurse -Force $folder }
    $words = @('publish', "$root/src/FracKernel.Cli", '-c', 'Release', '-o', $folder, '--nologo', '-v', 'quiet')
    Invoke-Dotnet ($words + @(if ($native) { '-p:Native=true' })) -mayFail:$native | ForEach-Object { [Console]::Error.WriteLine($_) }
    if ($LASTEXITCODE -ne 0) {
        [Console]::Error.WriteLine("The native build failed, as it does without a C compiler's linker. Trying the portable one.")
        Publish-Program $folder
    }
    New-Item -ItemType File -Force "$folder/.published" | Out-Null
}

function Test-Current([string] $folder) {
    if (-not ((Test-Path "$folder/$program") -and (Test-Path "$folder/.published"))) { return $false }
    $time = (Get-Item -Force "$folder/.published").LastWriteTimeUtc
    $sources = @(Get-ChildItem -Recurse "$root/src") + @(Get-Item "$root/native/*.targets", "$root/*.props")
    -not ($sources | Where-Object { $_.LastWriteTimeUtc -gt $time })
}

$command = if ($args.Count) { $args[0] } else { 'help' }
$rest = @($args | Select-Object -Skip 1)
switch ($command) {
    'run' {
        $folder = if (Test-Current $published) { $published } else { $portable }
        if (-not (Test-Current $folder)) { Publish-Program $folder }
        & "$folder/$program" @rest
        exit $LASTEXITCODE
    }
    'test' { Invoke-Dotnet (@('test', "$root/FracKernel.sln", '-c', 'Release', '--nologo') + $rest) }
    'publish' {
        if ("$rest" -notin '', '--portable') { [Console]::Error.WriteLine($usage); exit 2 }
        Publish-Program $published -native:(-not $rest)
        Join-Path $published $program
    }
    'pack' {
        if (Test-Path $packages) { Remove-Item -Recurse -Force $packages }
        Invoke-Dotnet @('pack', "$root/FracKernel.sln", '-c', 'Release', '--nologo', '-v', 'quiet')
        $packages
    }
    'native' {
        if ($rest.Count -gt 1) { [Console]::Error.WriteLine($usage); exit 2 }
        Invoke-Dotnet @('msbuild', "$root/native/Native.proj", '-nologo', '-v:quiet', "-p:Only=$rest")
        Join-Path $root 'artifacts/native'
    }
    'lint' {
        Invoke-Dotnet @('build', "$root/FracKernel.sln", '-c', 'Release', '--nologo', '-v', 'quiet')
        Invoke-Dotnet @('format', 'whitespace', $root, '--folder', '--exclude', 'artifacts', '--verify-no-changes')
    }
    'bench' {
        Push-Location $root
        try { Invoke-Dotnet (@('run', '-c', 'Release', '--project', 'benchmarks/FracKernel.Benchmarks', '--') + $rest) }
        finally { Pop-Location }
    }
    { $_ -in 'help', '-h', '--help' } { $usage }
    default { [Console]::Error.WriteLine($usage); exit 2 }
}
