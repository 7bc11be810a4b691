"""Counting the tokens of C, against flex, re2c and logos."""

import json
import random
import re
from pathlib import Path
from shlex import quote

from measure import agree, dictionary, row, seconds, shell, table

HERE = Path(__file__).resolve().parent
SCANNERS = HERE.parents[1] / "examples/scanners"
RULES = SCANNERS / "c11.l"
SIZE = 64 << 20

FLEX_MAIN = r"""%%
int main(void) {
    long count = 0;
    while (yylex()) count++;
    printf("%ld\n", count);
    return 0;
}
"""


def make_headers() -> str:
    """This machine's C headers, drawn by a seed."""
    if not Path("headers.c").exists():
        rng = random.Random(0)
        paths = sorted(path for path in Path("/usr/include").rglob("*.h") if path.is_file())
        with open("headers.c", "wb") as out:
            while out.tell() < SIZE:
                out.write(rng.choice(paths).read_bytes().replace(b"\0", b"") + b"\n")
    return "headers.c"


def make_json() -> None:
    """Records as a web service sends them, half of them indented."""
    if Path("records.json").exists():
        return
    rng, words = random.Random(0), dictionary()
    with open("records.json", "w", encoding="utf-8") as out:
        while out.tell() < SIZE:
            record = {
                "id": rng.randrange(10 ** rng.randint(1, 9)),
                "name": " ".join(rng.choices(words, k=rng.randint(1, 3))),
                "text": " ".join(rng.choices(words, k=rng.randint(0, 12))) + rng.choice(".?\n"),
                "place": [round(rng.uniform(-90, 90), rng.randint(0, 6)) for _ in range(2)],
                "tags": rng.choices(words, k=rng.randint(0, 4)),
                "open": rng.choice([True, False, None]),
            }
            print(json.dumps(record, indent=rng.choice([None, 2])), file=out)


def build_counter(rules: Path, tool: str, tables: str = "-Cf") -> str:
    """The command of a `yylex` that `tool` makes, with a `main` that counts its tokens."""
    text = re.sub(r"return [A-Z_]+;", "return 1;", rules.read_text())
    Path("count.l").write_text("%option noyywrap never-interactive\n" + text + FLEX_MAIN)
    name = tool + tables
    shell(f"{tool} -8 {tables} -o {name}.c count.l && cc -O2 {name}.c -o {name}")
    return f"./{name}"


def make_keywords() -> Path:
    words = random.Random(0).sample(dictionary(), 250)
    rules = "".join(f"{word} return {number};\n" for number, word in enumerate(words, 2))
    path = Path("keywords.l")
    path.write_text(f"%%\n{rules}[A-Za-z_][A-Za-z0-9_]* return 1;\n.|\\n ;\n")
    return path


def against_flex() -> None:
    headings = ["MB/s", "flex ÷ ours", "KB, ours : flex", "Seconds to compile, ours : flex"]
    table("`lex2c`", "Rules", "Flag", *headings)
    for name, rules, file in [
        ("C", RULES, "headers.c"),
        ("JSON", SCANNERS / "json.l", "records.json"),
        ("250 keywords", make_keywords(), "records.json"),
    ]:
        for tables in ["-Cf", "-Cem"]:
            programs = [build_counter(rules, tool, tables) for tool in ["lex2c", "flex"]]
            commands = [f"{program} < {file}" for program in programs]
            agree(f"the tokens of {name}", map(shell, commands))
            own, peer = seconds(*commands, rounds=15)
            builds = seconds(*(f"cc -O2 -c {it}.c" for it in programs), rounds=3)
            sizes = [int(shell(f"size {it}.o").split()[-3]) for it in programs]
            row(
                name,
                f"`{tables}`",
                round(SIZE / own / 1e6),
                peer / own,
                " : ".join(str(round(size / 1000)) for size in sizes),
                " : ".join(f"{time:.1f}" for time in builds),
            )


def build() -> dict[str, str]:
    """The command for each scanner. All have the same rules and the same optimization."""
    shell(f"lex2nfa {quote(str(RULES))} | nfa2dfa | dfamin -o c11.json")
    for style in ["direct", "table"]:
        shell(f"dfa2code c11.json --main --style {style} -o {style}.c")
        shell(f"cc -O2 {style}.c -o c-{style}")
        shell(f"dfa2code c11.json --main --style {style} -o {style}.rs")
        shell(f"rustc --edition 2021 -C opt-level=3 {style}.rs -o rust-{style}")

    flex = build_counter(RULES, "flex")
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
        "flex -Cf": flex,
        "re2c": "./re2c",
        "re2c -b": "./re2c-b",
        "logos": "logos/release/count-tokens",
    }


def run(_corpus: Path) -> None:
    make_headers()
    make_json()
    against_flex()
    commands = {name: f"{command} < headers.c" for name, command in build().items()}
    agree("the tokens of C", map(shell, commands.values()))
    times = dict(zip(commands, seconds(*commands.values(), rounds=21), strict=True))
    ours, peers = list(commands)[:5], list(commands)[5:]
    table("Scanning", "Scanner", "MB/s", *(f"{peer} ÷ ours" for peer in peers))
    for name in ours:
        row(name, round(SIZE / times[name] / 1e6), *(times[peer] / times[name] for peer in peers))
