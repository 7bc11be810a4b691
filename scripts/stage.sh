#!/bin/sh
# Puts the filters under a prefix, with their man pages and completions, or takes them away.
#
#     stage.sh BUILD_FOLDER PREFIX FILTER...
#     stage.sh --remove PREFIX FILTER...
set -eu
build=$1 prefix=$2
shift 2
root=$(dirname "$0")/..

# place MODE FILE COMMAND...: makes the output of COMMAND the FILE under the prefix.
place() {
    mode=$1 file=$prefix/$2
    shift 2
    rm -f "$file"
    if [ "$build" != --remove ]; then
        (umask 022 && mkdir -p "$(dirname "$file")")
        "$@" > "$file"
        chmod "$mode" "$file"
    fi
}

overview() {
    list=$(for filter in "$@"; do
        printf '.TP\n.BR %s (1)\n%s.\n' "$filter" "$("$build/$filter" -h | sed -n 1p)"
    done)
    LIST=$list awk '{ print ($0 == "@FILTERS@" ? ENVIRON["LIST"] : $0) }' "$root/docs/statepipe.7.in"
}

for name in "$@"; do
    program=$build/$name
    place 755 "bin/$name" cat "$program"
    place 644 "share/man/man1/$name.1" "$program" --generate man
    place 644 "share/bash-completion/completions/$name" "$program" --generate bash
    place 644 "share/zsh/site-functions/_$name" "$program" --generate zsh
    place 644 "share/fish/vendor_completions.d/$name.fish" "$program" --generate fish
done
place 644 share/man/man7/statepipe.7 overview "$@"
(cd "$root" && find README.md CHANGELOG.md LICENSE docs examples -type f ! -name '*.in') | while read -r page; do
    place 644 "share/doc/statepipe/$page" cat "$root/$page"
done
