"""Measures the filters against their peers. Run it with `make bench`."""

import argparse
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path

import backtracking
import building
import elimination
import legibility
import matching
import scanning
import searching

PARTS: dict[str, tuple[Callable[[Path], None], list[str]]] = {
    "building": (building.run, ["foma", "fstcompile"]),
    "matching": (matching.run, ["rg", "grep"]),
    "searching": (searching.run, ["rg", "cc"]),
    "scanning": (scanning.run, ["flex", "re2c", "cc", "cargo"]),
    "elimination": (elimination.run, []),
    "backtracking": (backtracking.run, ["node"]),
    "legibility": (legibility.run, ["dot"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, required=True)
    parser.add_argument("--work", type=Path, required=True, help="where the inputs are made")
    parser.add_argument("parts", nargs="*", help=f"some of: {', '.join(PARTS)}")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    parts = [PARTS[name] for name in args.parts or PARTS]
    for tool in ["time", *(tool for _, tools in parts for tool in tools)]:
        if shutil.which(tool) is None:
            sys.exit(f"{tool} is missing: run scripts/install-tools.sh bench")

    corpus = args.corpus.resolve()
    args.work.mkdir(parents=True, exist_ok=True)
    os.chdir(args.work)
    os.environ["LC_ALL"] = "C"
    for run, _ in parts:
        run(corpus)


if __name__ == "__main__":
    main()
