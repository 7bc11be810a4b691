"""Timing whole processes, and printing the results as Markdown."""

import random
import statistics
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path

ROUNDS = 9


def shell(command: str) -> str:
    """What a command prints. Exit code 1 is an answer, and not a failure."""
    done = subprocess.run(command, shell=True, capture_output=True, check=False)
    if done.returncode > 1:
        sys.exit(f"{command}: {done.stderr.decode(errors='replace')}")
    return done.stdout.decode().strip()


def agree(workload: str, answers: Iterable[str]) -> str:
    """The one answer that all the tools gave."""
    distinct = set(answers)
    if len(distinct) != 1 or "" in distinct:
        sys.exit(f"the tools disagree on {workload}: {distinct}")
    return distinct.pop()


def once(command: str, pause: float) -> float:
    # Given /dev/null, grep stops at the first match. So the output goes to a file.
    Path("output").unlink(missing_ok=True)
    time.sleep(pause)
    with open("output", "wb") as output:
        start = time.perf_counter()
        subprocess.run(command, shell=True, stdout=output, check=False)
        return time.perf_counter() - start


def finishers(commands: dict[str, str], limit: int = 3) -> dict[str, str]:
    """Leaves out the programs that take far longer than the fastest. Some would take hours."""
    codes = {
        name: shell(f"timeout {limit} {it} > output; echo $?") for name, it in commands.items()
    }
    finished = {name: commands[name] for name, code in codes.items() if code != "124"}
    return finished or finishers(commands, 3 * limit)


def seconds(*commands: str, rounds: int = ROUNDS, pause: float = 0) -> list[float]:
    """The median time of each command. They take turns, so that noise hits all alike."""
    times: list[list[float]] = [[] for _ in commands]
    rng = random.Random(0)
    for _ in range(rounds):
        # A run is slower after a long one, so no command keeps its place.
        for index in rng.sample(range(len(commands)), len(commands)):
            times[index].append(once(commands[index], pause))
    return [statistics.median(column) for column in times]


def megabytes(command: str) -> int:
    """The peak resident memory of the largest process in a command."""
    timed = ["time", "-o", "peak", "-f", "%M", "sh", "-c", command]
    with open("output", "wb") as output:
        subprocess.run(timed, stdout=output, check=False)
    return round(int(Path("peak").read_text().split()[-1]) / 1024)


def dictionary() -> list[str]:
    path = Path("/usr/share/dict/american-english")
    if not path.exists():
        sys.exit("wamerican is missing: run scripts/install-tools.sh bench")
    return [word for word in path.read_text("utf-8").split() if word.isascii() and word.isalpha()]


def table(title: str, *headings: str) -> None:
    print(f"\n{title}\n")
    row(*headings)
    print("|---" * len(headings) + "|")


def row(*cells: object) -> None:
    texts = (f"{cell:.3g}" if isinstance(cell, float) else str(cell) for cell in cells)
    print("| " + " | ".join(text.replace("|", "\\|") for text in texts) + " |", flush=True)
