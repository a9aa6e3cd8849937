# A GitHub Actions workflow, for .github/workflows/ of a repository that holds masters/, approved/, and
# colorpipe as a submodule.
name: render
on: [push, pull_request]

jobs:
  render:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2]
    steps:
      - uses: actions/checkout@v4
        with: {submodules: true}
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - run: pip install ./colorpipe
      - id: masters
        run: echo "names=$(git ls-files masters | git hash-object --stdin)" >> "$GITHUB_OUTPUT"
      - uses: actions/cache@v4
        with:
          path: rendered/
          # A cache is never rewritten, so each run saves its own and starts from the last. The names of the masters
          # are part of the key, since they decide the shards and nothing removes an output whose master is gone.
          key: rendered-${{ matrix.shard }}-${{ steps.masters.outputs.names }}-${{ github.sha }}
          restore-keys: rendered-${{ matrix.shard }}-${{ steps.masters.outputs.names }}-
      - run: >
          colorpipe render masters -r --to tv -o rendered/ --format png --update
          --shard ${{ matrix.shard }}/2 --report report-${{ matrix.shard }}.json --max-out-of-gamut 20
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: |
            rendered/
            report-*.json

  compare:
    needs: render
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with: {submodules: true}
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - uses: actions/download-artifact@v4
        with: {pattern: shard-*, merge-multiple: true}
      - run: pip install ./colorpipe
      - run: colorpipe diff approved rendered --max-mean 0.2 --max 2 --max-alpha 0 --html diff.html
      - uses: actions/upload-artifact@v4
        if: failure()
        with: {name: diff, path: diff.html}
