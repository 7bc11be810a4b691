#!/bin/sh
# Installs what `make lint` and `make crosscheck` need on Debian or Ubuntu; with the argument
# `bench`, also the peers of `make bench`. Python and npm packages go under target/tools.
set -eu
cd "$(dirname "$0")/.."

packages='bison build-essential chromium cmake firefox-esr flex libfl-dev foma graphviz libfst-tools libpcre2-dev libre2-dev
    meson ninja-build parallel python3 python3-venv rubocop ruby shellcheck texlive-latex-base texlive-pictures xsltproc
    gcc-aarch64-linux-gnu libc6-dev-arm64-cross original-awk qemu-user'
command -v npm > /dev/null || packages="$packages nodejs npm"
command -v javac > /dev/null || packages="$packages default-jdk-headless"
[ "${1-}" != bench ] || packages="$packages libhyperscan-dev re2c time wamerican"

missing=
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2> /dev/null | grep -q 'ok installed' ||
        missing="$missing $package"
done
if [ -n "$missing" ]; then
    as_root=$([ "$(id -u)" = 0 ] || echo sudo)
    $as_root apt-get update -qq
    # shellcheck disable=SC2086 # The list is meant to be split.
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
fi

{ cargo fmt --version && cargo clippy --version; } > /dev/null 2>&1 || rustup component add rustfmt clippy

tools=${CARGO_TARGET_DIR:-target}/tools
[ "${1-}" != bench ] || cargo install --quiet --locked --root "$tools" ripgrep
[ -x "$tools/python/bin/pip" ] || python3 -m venv "$tools/python"
"$tools/python/bin/pip" install --quiet --disable-pip-version-check \
    'check-jsonschema<1' 'greenery==4.2.*' 'mypy==2.5.*' 'ruff==0.17.*'
[ -d "$tools/npm/node_modules/puppeteer-core" ] ||
    npm install --prefix "$tools/npm" --no-audit --no-fund --loglevel error \
        @eslint/js@9 @types/node@18 acorn@8 eslint@9 jsdom@25 mermaid@11.4 puppeteer-core@24 typescript@5
[ "${1-}" != bench ] || npm install --prefix "$tools/npm" --no-audit --no-fund --loglevel error recheck@4.5
[ -d "$tools/engines" ] || {
    command -v micromamba > /dev/null || { echo 'install micromamba, for the current regex engines' >&2; exit 1; }
    micromamba create --quiet --yes --prefix "$(realpath "$tools")/engines" --channel conda-forge \
        'nodejs=26' 'openjdk=25' 'pcre2=10.47' 'python=3.14' 'ruby=3.4'
}
[ -d "$tools/cross" ] ||
    micromamba create --quiet --yes --prefix "$(realpath "$tools")/cross" --channel conda-forge 'rust=1.96.0' \
        'rust-src=1.96.0' 'rust-std-aarch64-apple-darwin=1.96.0' \
        'rust-std-wasm32-unknown-unknown=1.96.0' 'rust-std-x86_64-pc-windows-msvc=1.96.0'
