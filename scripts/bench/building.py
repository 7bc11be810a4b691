"""Determinizing and minimizing, against foma and OpenFst."""

import csv
import re
from pathlib import Path
from shlex import quote
from statistics import geometric_mean

from measure import agree, dictionary, megabytes, row, seconds, shell, table

# Below this many seconds, foma's time is mostly its start.
TELLING = 0.02
FSTCOMPILE = "fstcompile --isymbols=nfa.syms --osymbols=nfa.syms nfa.att"


def states(text: str) -> str:
    found = re.search(r'"states": (\d+)|(\d+) states?, |# of states +(\d+)', text)
    return found[found.lastindex or 0] if found else ""


def compare(name: str, source: str, ours: str = "", foma: str = "") -> tuple[float, float]:
    """Prints a row for the NFA that `source` writes. Returns our time and foma's."""
    shell(f"{source} -o nfa.json && faconv nfa.json --to att --symbols nfa.syms -o nfa.att")
    ours = ours or "nfa2dfa nfa.json | dfamin"
    foma = foma or "-e 'read att nfa.att' -e 'determinize net' -e 'minimize net'"
    foma = f"foma -q {foma} -e 'print size' -s"
    has_empty_moves = "@0@" in Path("nfa.att").read_text("utf-8")
    openfst = f"{FSTCOMPILE} {'| fstrmepsilon ' * has_empty_moves}| fstdeterminize | fstminimize"
    count = agree(name, (states(shell(it)) for it in [ours, foma, f"{openfst} | fstinfo"]))
    (own, peer), [slow] = seconds(ours, foma), seconds(openfst, rounds=3)
    row(name, count, own, peer / own, slow / own, f"{megabytes(ours)} : {megabytes(foma)}")
    return own, peer


def workloads(corpus: Path) -> None:
    table(
        "Building", "NFA", "States", "Seconds", "foma ÷ ours", "OpenFst ÷ ours", "MB, ours : foma"
    )
    Path("words").write_text("\n".join(dictionary()) + "\n")
    pattern = "re2nfa '(a|b)*a(a|b){17}'"
    words = "re2nfa -F -f words --construction glushkov"
    pipe = "| nfa2dfa | dfamin"
    times = [
        compare("`(a|b)*a(a|b){17}`", pattern, pattern + pipe, "-e 'regex [a|b]* a [a|b]^17;'"),
        compare("dictionary", words),
    ]
    with open(corpus / "nfa/expected.tsv", encoding="utf-8") as listing:
        for entry in csv.DictReader(listing, delimiter="\t"):
            if entry["minimal_states"]:
                path = corpus / "nfa" / entry["file"]
                times.append(compare(path.stem, f"faconv {quote(str(path))}"))
    compare("dictionary, ours from the word list", words, f"re2nfa -f words {pipe}")
    every = geometric_mean(peer / own for own, peer in times)
    telling = geometric_mean(peer / own for own, peer in times if peer > TELLING)
    print(
        f"\nGeometric mean of foma ÷ ours: {every:.2f}; where foma takes over 20 ms: {telling:.2f}"
    )


def growth() -> None:
    table("Ten times the states", "Shape", "Seconds, smaller", "Larger ÷ smaller")
    for name, *patterns in [
        ("chain of 100,000", "a{100000}", "a{1000000}"),
        ("cycle of 100,000", "(a{100000})*", "(a{1000000})*"),
        ("last letters, 131,072 (times 8)", "(a|b)*a(a|b){16}", "(a|b)*a(a|b){19}"),
    ]:
        small, large = seconds(*(f"re2nfa '{it}' | nfa2dfa | dfamin" for it in patterns))
        row(name, small, large / small)


def small_inputs() -> None:
    [wide] = seconds(r"re2nfa '\w{200}' | nfa2dfa | dfamin")
    pipe = "re2nfa '(a|b)*abb' | nfa2dfa | dfamin | dfa2dot"
    shell(f"{pipe} -o abb.dot")
    ours, cats = seconds(pipe, "cat abb.dot | cat | cat | cat", rounds=301)
    print(f"\n`\\w{{200}}`: {wide:.3f} s. The four-stage pipe ÷ four cats: {ours / cats:.2f}")


def run(corpus: Path) -> None:
    workloads(corpus)
    growth()
    small_inputs()
