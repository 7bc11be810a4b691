"""Matching lines, against ripgrep and grep."""

import random
import string
from collections.abc import Callable
from pathlib import Path
from statistics import geometric_mean

from measure import agree, dictionary, finishers, megabytes, row, seconds, shell, table

SIZE = 128 << 20
# Different lines in an input: too many for a branch predictor to learn.
POOL = 200_000

Line = Callable[[random.Random], str]


def letters(rng: random.Random) -> str:
    return "".join(rng.choices("ab", k=rng.randint(20, 60)))


def address(rng: random.Random) -> str:
    def word(least: int, most: int) -> str:
        return "".join(rng.choices(string.ascii_lowercase, k=rng.randint(least, most)))

    middle = rng.choice("@@@ ")
    return f"{word(4, 15)}{rng.choice('._-')}{word(4, 15)}{middle}{word(7, 23)}.{word(2, 4)}"


def prose(rng: random.Random) -> str:
    scripts = [string.ascii_letters, string.ascii_letters, "aeiouéüñß", "αβγδεζηθ", "日本語文字"]
    words: list[str] = []
    length = rng.randint(20, 42)
    while len(" ".join(words).encode()) < length:
        words.append("".join(rng.choices(rng.choice(scripts), k=rng.randint(2, 5))))
    return " ".join(words) + rng.choice(["", "", "", "!"])


def make(name: str, line: Line, end: str = "\n") -> str:
    """A file of lines, made from a seed."""
    if not Path(name).exists():
        rng = random.Random(name)
        pool = [(line(rng) + end).encode() for _ in range(POOL)]
        count = SIZE * POOL // sum(map(len, pool)) * 101 // 100
        Path(name).write_bytes(b"".join(rng.choices(pool, k=count)) + (b"" if end else b"abb\n"))
    return name


def prepare(patterns: str, source: str, page: str = "2M") -> str:
    """Writes the patterns, their NFA and their DFA. Returns a new copy of the source."""
    # Linux holds a new file in pages as large as the writes that made it, and an old one in any.
    file = "input"
    shell(f"rm -f {file} && dd if={source} of={file} bs={page} conv=fsync")
    Path("patterns").write_text(patterns + "\n", "utf-8")
    shell("re2nfa -f patterns -o nfa.json")
    shell("nfa2dfa nfa.json | dfamin -o dfa.json")
    return file


def compare(name: str, patterns: str, source: str, flag: str = "-c", page: str = "2M") -> float:
    """Prints a row. Returns how many times as fast as the faster peer one thread is."""
    file = prepare(patterns, source, page)
    one, every, lazy = (
        f"fasim {flag} -f {file} -a {it}" for it in ["dfa.json -j 1", "dfa.json", "nfa.json -j 1"]
    )
    flags = f"{'-c' * (flag == '-c')} -x -f patterns {file}"
    peers = {"rg": f"rg -N --regex-size-limit 1G --dfa-size-limit 1G {flags}"}
    # In the C locale, grep has no Unicode.
    if "\\w" not in patterns:
        peers["grep"] = f"grep -E {flags}"
    peers = finishers(peers)
    agree(name, (shell(f"{it} | cksum") for it in [one, every, lazy, *peers.values()]))

    cat = f"cat {file} > /dev/null"
    times = seconds(one, every, lazy, cat, *peers.values(), rounds=21)
    own, threaded, from_nfa, read, *others = times
    best, peer = min(zip(others, peers, strict=True))
    speed = Path(file).stat().st_size / own / 1e9
    ratios = [own / read, own / threaded, from_nfa / own]
    row(name, speed, f"{best / own:.3g} ({peer})", *ratios, megabytes(every))
    return best / own


def printing(patterns: str, source: str) -> None:
    """What threads gain with `-m`, beside a program that only copies the same output."""
    table("Printing", "Output", "Gain from threads", "Two threads ÷ dd")
    command = f"fasim -m -a dfa.json -f {prepare(patterns, source)}"
    shell(f"{command} -j 2 > printed")
    commands = [f"{command} -j 1", f"{command} -j 2", "dd if=printed bs=1M status=none"]
    # A virtual machine may hand idle memory back to its host, and then be slow to fill a new file.
    for name, pause in [("a file", 0), ("a file, after 2 idle seconds", 2)]:
        one, two, copy = seconds(*commands, rounds=11, pause=pause)
        row(name, one / two, two / copy)
    one, two, copy = seconds(*(f"{it} > /dev/null" for it in commands), rounds=11)
    row("`/dev/null`", one / two, two / copy)


def run(_corpus: Path) -> None:
    ratios_shown = ["Peer ÷ ours", "Ours ÷ cat", "Gain from threads", "NFA ÷ DFA"]
    table("Matching", "Workload", "GB/s", *ratios_shown, "MB")
    words = dictionary()

    def entry(rng: random.Random) -> str:
        return rng.choice(words) + rng.choice(["", "x"])

    def phrase(rng: random.Random) -> str:
        return "".join(rng.choices(words, k=12))[: rng.randint(20, 60)]

    ab, mail = make("ab", letters), make("mail", address)
    email = r"[a-z0-9._%+-]+@[a-z0-9.-]+\.[a-z]{2,}"
    ratios = [
        compare("`(a|b)*abb`", "(a|b)*abb", ab),
        compare("`(a|b)*a(a|b){9}`", "(a|b)*a(a|b){9}", ab),
        compare("e-mail", email, mail),
        compare("`\\w+( \\w+)*`", r"\w+( \w+)*", make("prose", prose)),
        compare(
            "dictionary",
            "\n".join(words),
            make("phrases", lambda it: entry(it) if it.random() < 0.01 else phrase(it)),
        ),
    ]
    compare("e-mail, `-m`", email, mail, "-m")
    compare("`(a|b)*abb`, one line", "(a|b)*abb", make("line", letters, ""))
    compare("`(a|b)*abb`, small pages", "(a|b)*abb", ab, page="4k")
    print(f"\nGeometric mean of peer ÷ ours in the first five rows: {geometric_mean(ratios):.2f}")

    no_table = f"re2nfa '(a|b)*a(a|b){{30}}' | fasim -c -j 1 -f {ab}"
    agree("no table", [shell(no_table), shell(f"rev {ab} | cut -c 31 | grep -c a")])
    [slow] = seconds(no_table, rounds=3)
    print(f"`(a|b)*a(a|b){{30}}`, whose DFA does not fit: {SIZE / slow / 1e6:.0f} MB/s")

    # What two cores give on this machine at best: two runs that share nothing.
    run_once = f"fasim -c -j 1 -a dfa.json -f {ab}"
    one, two = seconds(run_once, f"{run_once} & {run_once}; wait", rounds=21)
    print(f"Gain from two separate processes: {2 * one / two:.2f}")

    printing(email, mail)
