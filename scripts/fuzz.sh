#!/bin/sh
# Fuzzes each reader for some seconds (180 by default): fuzz.sh [SECONDS [TARGET...]]
set -eu
cd "$(dirname "$0")/.."
command -v cargo-fuzz > /dev/null || { echo 'this needs: cargo install cargo-fuzz' >&2; exit 2; }
seconds=${1:-180}
[ $# -eq 0 ] || shift

targets=${*:-$(cargo fuzz list)}
for target in $targets; do
    mkdir -p "fuzz/corpus/$target"
    # The readers have no unsafe code, so they need no sanitizer, and stable Rust will do.
    cargo fuzz run --sanitizer none --debug-assertions "$target" \
        "fuzz/corpus/$target" fuzz/seeds tests/data/v1 tests/data/typed tests/data/misread examples/scanners -- \
        -max_total_time="$seconds" -max_len=2000 -timeout=10 -dict=fuzz/words.dict
done
