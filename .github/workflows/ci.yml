name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.12", "3.13"]
    env:
      BCIKIT_DATA: ${{ github.workspace }}/build/recordings
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/cache@v5
        with:
          path: build/recordings
          key: recordings-${{ hashFiles('bcikit/datasets/_public/_course.py') }}
          restore-keys: recordings-
      # If this fails, so does the job: without the recordings, no real-data cell is compared.
      - run: make fetch
      - run: bash .ci/run

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 20
    defaults:
      run:
        shell: bash
    env:
      BCIKIT_OFFLINE: "1"
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install -c requirements.lock -e . edfio hypothesis nbval pytest
      - run: python -m pytest tests/datasets tests/cli/test_lab_and_fetch.py notebooks/00_start_here.ipynb
      - run: bcikit reproduce dias2009 --subjects 1 --jobs 2 --out build/results
