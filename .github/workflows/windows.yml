# Builds the sample vcxproj with Visual Studio's MSBuild and MSVC, against the packed package, and talks to the result.
name: Windows
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  vcxproj:
    runs-on: windows-latest
    timeout-minutes: 20
    env:
      PROJECT: testassets\lights\windows
      QapiBuildFolder: ${{ github.workspace }}\artifacts\unpacked\build\
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: microsoft/setup-msbuild@v2

      - name: Pack
        run: dotnet pack src/Qapi.Build
      - name: Unpack
        run: |
          $package = Get-Item artifacts/packages/Qapi.Build.*.nupkg
          [IO.Compression.ZipFile]::ExtractToDirectory($package.FullName, "$PWD/artifacts/unpacked")

      - name: Build
        run: msbuild $env:PROJECT\Server.vcxproj -p:Configuration=Release -p:Platform=x64 -warnAsError

      - name: The server answers, and sends its event
        run: |
          $replies = @(
            '{"execute":"qmp_capabilities"}'
            '{"execute":"lamp-add","arguments":{"name":"desk","kind":"tinted","colour":"amber"}}'
            '{"execute":"lamp-switch","arguments":{"name":"desk","on":true}}'
          ) | & "$env:PROJECT\bin\Release\Server.exe" | Out-String
          $replies
          if ($replies -notmatch 'LAMP_SWITCHED' -or $replies -match '"error"') { throw 'Wrong replies' }

      - name: A second build generates nothing
        run: |
          $log = msbuild $env:PROJECT\Server.vcxproj -p:Configuration=Release -p:Platform=x64 | Out-String
          if ($log -match 'Generating .* from') { throw $log }

      - name: Clean removes the generated C
        run: |
          msbuild $env:PROJECT\Server.vcxproj -p:Configuration=Release -p:Platform=x64 -t:Clean
          if (Get-ChildItem $env:PROJECT\obj -Recurse -Include *.c, *.h) { throw 'Clean left files' }
