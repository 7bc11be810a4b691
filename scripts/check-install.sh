#!/bin/sh
# Installs in each way that the README gives, and runs the result outside the checkout.
set -eu
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# One folder for all the builds, so that the dependencies are compiled once.
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"

fail() {
    echo "check-install: $*" >&2
    exit 1
}

count() {
    find "$1" -type f | wc -l
}

# runs PREFIX COUNT: the prefix has COUNT filters, and the main pipeline works with them alone.
runs() {
    [ "$(count "$1/bin")" -eq "$2" ] || fail "$1 does not have $2 filters"
    drawing=$(cd / && env -i PATH="$1/bin" /bin/sh -c "re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2dot")
    [ "$(echo "$drawing" | grep -c -e '->')" -eq 9 ] || fail "$1 draws the wrong picture"
    echo "check-install: ${1#"$work"/} works"
}

has_manual() {
    for part in man/man1 bash-completion zsh fish; do
        [ "$(count "$1/share/$part")" -eq "$filters" ] || fail "$1 lacks some of share/$part"
    done
    grep -q '^.BR re2nfa' "$1/share/man/man7/statepipe.7" || fail "$1 lacks the overview"
}

filters=$(grep -c '^\[\[bin\]\]' Cargo.toml)

make -s install PREFIX="$work/make install"
runs "$work/make install" "$filters"
has_manual "$work/make install"
make -s uninstall PREFIX="$work/make install"
[ "$(count "$work/make install")" -eq 0 ] || fail 'uninstalling leaves files'

make -s dist
tar -xzf "$CARGO_TARGET_DIR"/dist/*.tar.gz -C "$work"
runs "$work"/statepipe-* "$filters"
has_manual "$work"/statepipe-*

cargo install --quiet --locked --path . --root "$work/path"
runs "$work/path" "$filters"

# A repository of its own has the working tree as it is, committed or not.
mkdir "$work/repository"
tar -cf - --exclude target Cargo.toml Cargo.lock README.md LICENSE bins common tests | tar -xf - -C "$work/repository"
git -C "$work/repository" init --quiet
git -C "$work/repository" add .
git -C "$work/repository" -c user.name=check -c user.email=check commit --quiet --message check
cargo install --quiet --locked --git "file://$work/repository" statepipe --root "$work/git"
runs "$work/git" "$filters"

cargo install --quiet --locked --debug --no-default-features --path . --root "$work/no-gpl"
runs "$work/no-gpl" $((filters - 1))
licences=$(cargo tree --locked --no-default-features --edges normal --prefix none --format '{p} {l}')
# A crate that offers the Apache licence as well is taken under that.
! echo "$licences" | grep -v 'Apache-2.0 OR' | grep GPL || fail 'GPL code is left without the default features'

cargo package --quiet --locked --workspace --allow-dirty
echo 'check-install: the packages build'
