# docs/releasing.md describes this workflow, and the settings that it needs. It has not been run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  CARGO_INCREMENTAL: 0
  INSTA_UPDATE: "no"
  RUSTUP_TOOLCHAIN: stable

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: cargo test --workspace --locked --no-fail-fast

  packages:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update
      - run: cargo xtask packages

  binaries:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, target: x86_64-unknown-linux-gnu, binary: lframe }
          - { os: macos-latest, target: aarch64-apple-darwin, binary: lframe }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, binary: lframe.exe }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
      BINARY: ${{ matrix.binary }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install stable --profile minimal --no-self-update --target "$TARGET"
      - run: cargo build --release --locked --package lf-cli --target "$TARGET"
      - run: '"target/$TARGET/release/$BINARY" verify g3ip'
      - run: tar -czf "lframe-$TARGET.tar.gz" -C "target/$TARGET/release" "$BINARY"
      - uses: actions/upload-artifact@v4
        with:
          name: lframe-${{ matrix.target }}
          path: lframe-${{ matrix.target }}.tar.gz
          if-no-files-found: error

  site:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install stable --profile minimal --no-self-update --target wasm32-unknown-unknown
      - run: cargo install mdbook --version 0.5.2 --locked
      - run: cargo xtask playground
      - run: cargo xtask manual
      - uses: actions/upload-pages-artifact@v3
        with:
          path: target/playground

  release:
    if: github.ref_type == 'tag'
    needs: [test, packages, binaries]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: lframe-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" lframe-*.tar.gz --draft --verify-tag --title "lframe $GITHUB_REF_NAME"
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}

  pages:
    if: github.ref_type == 'tag'
    needs: [test, site]
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4
