# What `.ci/run` cannot do: other systems, the real @std packages, and a real compiled binary.
name: test

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v7
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.9.6
      - run: deno task compile
      - name: Programs and built-in specs, on the binary
        run: |
          test "$(dist/wanda spec/examples/factorial.wanda)" = '120 $'
          test "$(dist/wanda spec/examples/beaver.wanda)" = '4098 $'
          dist/wanda spec/examples/primes.woden
          dist/wanda spec --strict spec
      # Shell commands need Linux or macOS.
      - if: runner.os != 'Windows'
        run: |
          deno task test
          deno task test:jsr
          WANDA_BIN=dist/wanda deno task test:cli
      - name: Name the binary after its system
        run: for file in dist/wanda*; do mv "$file" "${file/wanda/wanda-$RUNNER_OS-$RUNNER_ARCH}"; done
      - uses: actions/upload-artifact@v7
        with:
          name: wanda-${{ runner.os }}
          path: dist/wanda-*

  release:
    if: github.ref_type == 'tag'
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --generate-notes
          gh release upload --clobber "$GITHUB_REF_NAME" wanda-*
