"""Counting the tokens of C, against flex, re2c and logos."""

import random
import re
from pathlib import Path
from shlex import quote

from measure import agree, row, seconds, shell, table

HERE = Path(__file__).resolve().parent
RULES = HERE.parents[1] / "examples/scanners/c11.l"
SIZE = 64 << 20

FLEX_MAIN = r"""%%
int main(void) {
    long count = 0;
    while (yylex()) count++;
    printf("%ld\n", count);
    return 0;
}
"""


def make_input() -> None:
    """This machine's C headers, drawn by a seed."""
    if not Path("headers.c").exists():
        rng = random.Random(0)
        paths = sorted(path for path in Path("/usr/include").rglob("*.h") if path.is_file())
        with open("headers.c", "wb") as out:
            while out.tell() < SIZE:
                out.write(rng.choice(paths).read_bytes().replace(b"\0", b"") + b"\n")


def build() -> dict[str, str]:
    """The command for each scanner. All have the same rules and the same optimization."""
    shell(f"lex2nfa {quote(str(RULES))} | nfa2dfa | dfamin -o c11.json")
    for style in ["direct", "table"]:
        shell(f"dfa2code c11.json --main --style {style} -o {style}.c")
        shell(f"cc -O2 {style}.c -o c-{style}")
        shell(f"dfa2code c11.json --main --style {style} -o {style}.rs")
        shell(f"rustc --edition 2021 -C opt-level=3 {style}.rs -o rust-{style}")

    rules = re.sub(r"return [A-Z_]+;", "return 1;", RULES.read_text())
    Path("flex.l").write_text("%option noyywrap never-interactive\n" + rules + FLEX_MAIN)
    shell("flex -8 -Cf -o flex.c flex.l && cc -O2 flex.c -o flex")
    for name, flags in [("re2c", ""), ("re2c-b", "-b")]:
        shell(f"re2c {flags} {quote(str(HERE / 'c11.re'))} -o re2c.c && cc -O2 re2c.c -o {name}")
    manifest = quote(str(HERE / "logos/Cargo.toml"))
    shell(f"cargo build --release --locked --manifest-path {manifest} --target-dir logos")
    return {
        "C, direct": "./c-direct -c",
        "C, table": "./c-table -c",
        "Rust, direct": "./rust-direct -c",
        "Rust, table": "./rust-table -c",
        "`fasim --scan`": "fasim -a c11.json --scan -c",
        "flex -Cf": "./flex",
        "re2c": "./re2c",
        "re2c -b": "./re2c-b",
        "logos": "logos/release/count-tokens",
    }


def run(_corpus: Path) -> None:
    make_input()
    commands = {name: f"{command} < headers.c" for name, command in build().items()}
    agree("the tokens of C", map(shell, commands.values()))
    times = dict(zip(commands, seconds(*commands.values(), rounds=21), strict=True))
    ours, peers = list(commands)[:5], list(commands)[5:]
    table("Scanning", "Scanner", "MB/s", *(f"{peer} ÷ ours" for peer in peers))
    for name in ours:
        row(name, round(SIZE / times[name] / 1e6), *(times[peer] / times[name] for peer in peers))
