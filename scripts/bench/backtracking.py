"""recost against recheck, with Python and Node as the judges of what is slow."""

import contextlib
import json
import re
import signal
import subprocess
import time
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import row, seconds, shell, table

HERE = Path(__file__).parent
SYNTAXES = ["python", "javascript", "java", "pcre"]
# In seconds: a search that can be measured, and one that is stopped.
NOTICEABLE = 0.004
PATIENCE = 0.2
LONGEST_TEXT = 2_000_000

Json = dict[str, Any]
Timer = Callable[[Json, str], float]


def give_up(*_: object) -> None:
    raise TimeoutError


def time_python(case: Json, text: str) -> float:
    flags = sum(re.RegexFlag[letter.upper()] for letter in set(case["flags"]))
    pattern = re.compile(case["pattern"], flags)
    start = time.perf_counter()
    with contextlib.suppress(TimeoutError):
        signal.setitimer(signal.ITIMER_REAL, PATIENCE)
        pattern.search(text)
        signal.setitimer(signal.ITIMER_REAL, 0)
    return time.perf_counter() - start


def node_timer() -> Timer:
    command = ["node", f"{HERE}/search-time.js", str(PATIENCE)]
    node = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def ask(case: Json, text: str) -> float:
        assert node.stdin and node.stdout
        print(json.dumps(case | {"text": text}), file=node.stdin, flush=True)
        return float(node.stdout.readline())

    return ask


def is_slow(case: Json, witness: Json, timer: Timer) -> bool:
    """Whether four times the copies take eight times as long, once a search can be measured."""

    def text(copies: int) -> str:
        parts = (it["prefix"] + it["pump"] * copies for it in witness["pumps"])
        return "".join(parts) + str(witness["suffix"])

    def least(copies: int) -> float:
        return min(timer(case, text(copies)) for _ in range(3))

    copies = 4
    while len(text(4 * copies)) < LONGEST_TEXT:
        if (once := least(copies)) > NOTICEABLE:
            return least(4 * copies) >= min(8 * once, 0.95 * PATIENCE)
        copies *= 2
    return False


def write_lines(name: str, cases: list[Json]) -> None:
    Path(name).write_text("".join(json.dumps(it) + "\n" for it in cases))


def answers(command: str) -> list[Json]:
    # recost exits 1 or 2 as a verdict.
    return [json.loads(line) for line in shell(f"{command} || true").split("\n")]


def run(corpus: Path) -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGALRM, give_up)
    cases = [
        json.loads(line) | {"syntax": syntax, "mode": "search"}
        for syntax in SYNTAXES
        for line in (corpus / f"dialects/{syntax}.jsonl").read_text("utf-8").split("\n")[:-1]
    ]
    write_lines("cases.jsonl", cases)
    ours = answers("recost --json --fix --jsonl cases.jsonl")
    (our_time,) = seconds("recost --json --jsonl cases.jsonl 2>&1", rounds=3)
    # recheck reads every pattern as JavaScript.
    write_lines("js.jsonl", [it | {"flags": re.sub("[^imsu]", "", it["flags"])} for it in cases])
    theirs = answers(f"node '{HERE}/recheck.js' < js.jsonl")
    their_time = sum(it["seconds"] for it in theirs)

    table("Searches", "Tool", "Patterns", "Worse than linear", "Unknown", "With a fix", "Seconds")
    slow, fixed = ([it for it in ours if it[key]] for key in ["witness", "fix"])
    unknown = sum(it["growth"] == "unknown" for it in ours)
    row("recost", len(ours), len(slow), unknown, len(fixed), our_time)
    found, failed = (sum(bool(it[key]) for it in theirs) for key in ["witness", "error"])
    row("recheck", len(theirs), found, failed, "", round(their_time))

    headings = ["Our witnesses", "Slow of those", "Called linear, and slow on recheck's witness"]
    table("In the real engine", "Engine", *headings)
    for syntax, timer in [("python", time_python), ("javascript", node_timer())]:
        verdicts, missed = [], []
        for case, our, their in zip(cases, ours, theirs, strict=True):
            if case["syntax"] != syntax:
                continue
            if our["witness"]:
                verdicts.append(our | {"is_slow": is_slow(case, our["witness"], timer)})
            elif our["growth"] == "linear" and their["witness"]:
                missed += [case | their] if is_slow(case, their["witness"], timer) else []
        row(syntax, len(verdicts), sum(it["is_slow"] for it in verdicts), len(missed))
        write_lines(f"{syntax}-errors.jsonl", [it for it in verdicts if not it["is_slow"]] + missed)
