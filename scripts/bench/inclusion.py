"""facmp --subset on the inclusion problems of VeriFIT/nfa-bench, against an earlier facmp.

NFA_BENCH names a checkout of that repository, and OLD_FACMP the program to compare with.
"""

import os
import sys
from pathlib import Path

from measure import agree, row, seconds, shell, table


def run(_: Path) -> None:
    if not {"NFA_BENCH", "OLD_FACMP"} <= os.environ.keys():
        sys.exit(__doc__)
    folder = Path(os.environ["NFA_BENCH"]) / "benchmarks/automata_inclusion"
    times = []
    for left in sorted(folder.glob("*-lhs.mata")):
        shell(f"faconv '{left}' -o left.json")
        shell(f"faconv '{str(left).replace('-lhs.', '-rhs.')}' -o right.json")
        tools = ["facmp", os.environ["OLD_FACMP"]]
        commands = [f"{tool} --subset left.json right.json | head -1" for tool in tools]
        right = "subset" if left.name.startswith("true") else "not a subset"
        agree(left.name, [right, *map(shell, commands)])
        times.append(seconds(*commands, rounds=3))
    new, old = map(sum, zip(*times, strict=True))
    table("Inclusion", "Problems", "Seconds", "Earlier ÷ ours", "The same, at worst")
    row(len(times), new, old / new, min(old / new for new, old in times))
