"""Searching real text, against ripgrep and Hyperscan."""

import random
from pathlib import Path
from statistics import geometric_mean

from measure import agree, dictionary, megabytes, row, seconds, shell, table
from scanning import make_headers

SIZE = 128 << 20
IN_ENGLISH = [r"\$[0-9,]+"]
IN_SOURCE = [
    "pthread_mutex_lock",
    "TODO|FIXME|XXX",
    r"^#[ \t]*include[ \t]*<[a-z/]+\.h>",
    "0x[0-9A-Fa-f]{8}",
    r"[a-z_]+_t \*[a-z_]+\)",
]
# No change to the matcher was measured on these.
HELD_OUT = [
    ("en.txt", "Zanzibar"),
    ("en.txt", "(?i)thank you very much"),
    ("en.txt", "(Mr|Mrs|Miss)\\. [A-Z]"),
    ("ru.txt", "спасибо|пожалуйста"),
    ("source", r"__attribute__ *\(\(noreturn"),
]


def repeated(source: Path) -> str:
    """A new file of about SIZE bytes, made of copies. An old one might have left the cache."""
    text = source.read_bytes().decode(errors="ignore").replace("\r", "").encode()
    copies = text * (SIZE // len(text) + 1)
    Path("searched").unlink(missing_ok=True)
    Path("searched").write_bytes(copies[: copies.rindex(b"\n", 0, SIZE) + 1])
    return "searched"


def some_words(count: int) -> str:
    """Short words would be found in nearly every line."""
    words = [word for word in dictionary() if len(word) >= 5]
    return "\n".join(random.Random(count).sample(words, min(count, len(words))))


def compare(name: str, patterns: str, text: Path, fixed: bool = False) -> list[float]:
    """Prints a row. Returns the time of each peer that takes the patterns, over ours."""
    file = repeated(text)
    Path("patterns").write_text(patterns + "\n", "utf-8")
    ours = f"re2nfa {'-F' * fixed} --search -f patterns | fasim -c -j 1 -f {file}"
    commands = [ours, f"rg -c --include-zero {'-F' * fixed} -f patterns {file}"]
    hyperscan = f"./hyperscan {'literal' if fixed else 'regex'} patterns {file}"
    if shell(hyperscan) != "refused":
        commands.append(hyperscan)
    lines = agree(name, map(shell, commands))
    # A run of a few milliseconds is the noisiest, and the cheapest to repeat.
    is_quick = max(seconds(*commands[:2], rounds=1)) < 0.1
    own, *others = seconds(*commands, rounds=21 if is_quick else 7)
    ratios = [other / own for other in others]
    row(name, lines, SIZE / own / 1e9, *[*ratios, "refused"][:2], megabytes(ours))
    return ratios


def growth() -> None:
    table("Lists of words, to the minimal DFA", "Words", "Seconds", "Times as long as a tenth")
    stages = "nfa2dfa | dfamin"
    for count in [10_000, len(some_words(10**6).split())]:
        Path("few").write_text(some_words(count // 10))
        Path("many").write_text(some_words(count))
        pipes = (f"re2nfa -F --search -f {it} | {stages}" for it in ["few", "many"])
        few, many = seconds(*pipes, rounds=3)
        row(count, many, many / few)


def run(corpus: Path) -> None:
    shell(f"cc -O2 -Wall -Wextra -Werror {Path(__file__).parent}/hyperscan.c -lhs -o hyperscan")
    table("Searching", "Search", "Lines", "GB/s", "ripgrep ÷ ours", "Hyperscan ÷ ours", "MB")
    results = []
    for line in (corpus / "text/searches.tsv").read_text("utf-8").splitlines()[1:]:
        text, pattern = line.split("\t")
        results.append(compare(f"`{pattern}`", pattern, corpus / "text" / text))
    english, source = corpus / "text/en.txt", Path(make_headers())
    for pattern in IN_ENGLISH:
        results.append(compare(f"`{pattern}`", pattern, english))
    for pattern in IN_SOURCE:
        results.append(compare(f"`{pattern}`, in C", pattern, source))
    for text, pattern in HELD_OUT:
        path = source if text == "source" else corpus / "text" / text
        results.append(compare(f"`{pattern}`, held out", pattern, path))
    for count in [100, 1000, 10_000]:
        results.append(compare(f"{count} words", some_words(count), english, fixed=True))
    for index, peer in enumerate(["ripgrep", "Hyperscan"]):
        mean = geometric_mean(ratios[index] for ratios in results if index < len(ratios))
        print(f"\nGeometric mean of {peer} ÷ ours: {mean:.2f}")
    growth()
