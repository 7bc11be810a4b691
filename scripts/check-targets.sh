#!/bin/sh
# Compiles for other systems, tests the library as WebAssembly, and the NEON code in an emulator.
# It needs install-tools.sh.
set -eu
cd "$(dirname "$0")/.."
target=$(realpath "${CARGO_TARGET_DIR:-target}")
export PATH="$target/tools/cross/bin:$PATH" CARGO_TARGET_DIR="$target/cross"

for system in aarch64-apple-darwin x86_64-pc-windows-msvc; do
    # dot2fa is left out, since its parser needs a C compiler for that system.
    cargo clippy --quiet --locked --workspace --no-default-features --target "$system" -- -D warnings
    echo "check-targets: the filters type-check for $system"
done
cargo clippy --quiet --locked --package statepipe-common --target wasm32-unknown-unknown -- -D warnings
CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER="node $PWD/scripts/run-wasm.js" \
    cargo test --quiet --locked --package statepipe-common --test properties --target wasm32-unknown-unknown
echo "check-targets: the library's constructions and formats pass their tests as WebAssembly"

export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER='qemu-aarch64 -L /usr/aarch64-linux-gnu'
# The standard library for this system is built from its source. Naming the instruction set makes the
# tests fail if it is missing.
RUSTC_BOOTSTRAP=1 STATEPIPE_SIMD=neon cargo test -Zbuild-std --quiet --locked --package statepipe-lines --lib \
    --target aarch64-unknown-linux-gnu -- every_kernel statistics streams_agree
echo 'check-targets: NEON agrees with the plain walk'

# That of macOS is the original awk.
mkdir -p "$target/awk"
ln -sf "$(command -v original-awk)" "$target/awk/awk"
PATH="$target/awk:$PATH" scripts/stage.sh "$target/debug" "$target/awk/prefix" re2nfa
grep -q re2nfa "$target/awk/prefix/share/man/man7/statepipe.7"
echo 'check-targets: installing works with the original awk'
