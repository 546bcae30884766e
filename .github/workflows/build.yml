name: Build

on: [push, pull_request, workflow_dispatch]

permissions:
  contents: read

jobs:
  executable:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Install the window's libraries and the Korean font, which the build bundles
        if: runner.os == 'Linux'
        run: >
          sudo apt-get update && sudo apt-get install -y libegl1 libxkbcommon-x11-0
          libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 fonts-noto-cjk
      - run: pip install -c resources/packaging/constraints.txt ".[dev]"
      - run: pyinstaller --noconfirm build.spec
      - name: Self-test
        run: dist/PlantRel/plantrel-console self-test --out self-test
        shell: bash
      - name: Pack, keeping links and permissions
        if: runner.os == 'Linux'
        run: tar -C dist -czf dist/PlantRel-linux.tar.gz PlantRel
      - name: Make the portable zip and the installer
        if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress && python -m resources.packaging.windows
        shell: bash
      - name: Install, self-test and uninstall
        if: runner.os == 'Windows'
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\PlantRel"
          Start-Process (Get-Item dist\*-setup.exe).FullName /S -Wait
          & "$folder\plantrel-console.exe" self-test
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          Start-Process "$folder\uninstall.exe" /S -Wait
          if (Test-Path $folder) { throw "$folder is still there" }
        shell: pwsh
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: PlantRel-${{ runner.os }}
          path: |
            dist/PlantRel-*
            self-test
      - name: Tests
        run: pytest -n auto
