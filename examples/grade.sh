#!/bin/sh
# Grades each file of a folder against an automaton, and writes CSV: grade.sh REFERENCE FOLDER
# A file that ends in .re is a pattern in the textbook syntax. Any other goes through faconv.
set -eu
reference=${1:?give the reference automaton} folder=${2:?give the folder of answers}
fainfo "$reference" > /dev/null
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# Standard input as one quoted cell, which a spreadsheet does not take for a formula.
cell() {
    printf '"%s"' "$(tr -s '\r\n\t ' ' ' | sed -e 's/ $//' -e 's/"/""/g' -e "s/^[-=+@]/'&/")"
}

echo 'answer,verdict,wrongly accepted,wrongly rejected,remarks'
for answer in "$folder"/*; do
    [ -f "$answer" ] || continue
    rm -f "$work/nfa"
    case $answer in
        *.re) set -- re2nfa --syntax textbook --file="$answer" -o "$work/nfa" ;;
        *) set -- faconv -o "$work/nfa" -- "$answer" ;;
    esac
    { "$@" && facmp "$work/nfa" "$reference"; } > "$work/report" 2> "$work/remarks" || true
    case $(head -n 1 "$work/report") in
        equal) verdict=right ;;
        '') if grep -q ': ambiguous: ' "$work/remarks"; then verdict=check; else verdict=unreadable; fi ;;
        *) verdict=wrong ;;
    esac
    printf '%s,%s,%s,%s,%s\n' "$(printf %s "$answer" | cell)" "$verdict" \
        "$(sed -n 's/^only the first accepts //p' "$work/report" | cell)" \
        "$(sed -n 's/^only the second accepts //p' "$work/report" | cell)" \
        "$(sed -n 's/^[a-z2]*: //p' "$work/remarks" | cell)"
done
