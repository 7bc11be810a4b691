#!/bin/sh
# Draws the pictures of the docs into a folder. The filters, Graphviz and Chromium must be on the PATH.
set -eu
cd "$1"

abb() {
    re2nfa '(a|b)*abb'
}

keywords() {
    printf '%%%%\nif IF\nelse ELSE\nfor FOR\n[a-z]+ NAME\n' | lex2nfa | nfa2dfa | dfamin
}

abb | dfa2dot -o nfa.svg
abb | nfa2dfa --names letters | dfa2dot -o dfa.svg
abb | nfa2dfa --names subsets | dfa2dot -o subsets.svg
abb | nfa2dfa | dfamin | dfa2dot -o minimal.svg
abb | nfa2dfa | dfamin | dfa2dot --trace aabb -o trace.svg
re2nfa -- '-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?' | nfa2dfa | dfamin | dfa2dot -o number.svg
printf '%%%%\nif IF\n[a-z]+ NAME\n[0-9]+ NUMBER\n" "+ skip\n' | lex2nfa | nfa2dfa | dfamin | dfa2dot -o scanner.svg
keywords | dfa2dot -o keywords.svg
keywords | dfa2dot --compact -o keywords-compact.svg
re2nfa '[a-zA-Z0-9._%+-]+@[a-zA-Z0-9.-]+\.(com|org|net|edu|gov|io|co\.uk)' |
    nfa2dfa | dfamin | dfa2dot --compact -o email.svg
re2nfa '(a|b)*abb' --construction followpos --explain-format dot 2>&1 > /dev/null | dot -Tsvg -o tree.svg

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
abb | fa2html --title 'Ends in abb' -o "$work/abb.html"
# Chromium does not start as root with its sandbox.
as_root=$([ "$(id -u)" != 0 ] || echo --no-sandbox)
chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
    --disable-component-update --disable-sync ${as_root:+"$as_root"} --user-data-dir="$work/profile" \
    --window-size=1280,720 --screenshot=page.png "file://$work/abb.html#word=aabb" 2> /dev/null
