"""How long the patterns from dfa2re are, against those from greenery."""

import json
import multiprocessing
import re
import subprocess
from pathlib import Path
from statistics import median, quantiles

from greenery.parse import NoMatch, parse  # type: ignore[import-untyped]
from greenery.rxelems import from_fsm  # type: ignore[import-untyped]
from measure import row, table

MOST_STATES = 50
PATIENCE = 10


def pipe(command: list[str], text: str = "") -> str | None:
    done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
    return done.stdout if done.returncode == 0 else None


def small_dfa(pattern: str) -> str | None:
    nfa = pipe(["re2nfa", "--", pattern])
    dfa = nfa and pipe(["nfa2dfa", "--max-states", "100000"], nfa)
    dfa = dfa and pipe(["dfamin"], dfa)
    return dfa if dfa and json.loads(dfa)["states"] <= MOST_STATES else None


def greenery_length(pattern: str) -> int:
    """The length of the pattern that greenery makes from its own minimal DFA."""
    return len(str(from_fsm(parse(pattern).to_fsm().reduce())))


def patient_greenery_length(pattern: str) -> float | None:
    """Infinite if greenery takes too long, and None if it cannot read the pattern."""
    # It has no anchors. Those round a whole pattern change nothing.
    bare = re.sub(r"^\^|(?<!\\)\$$", "", pattern)
    if re.search(r"\\[bBAZz]|\$|(?<!\[)\^", bare.replace("\\$", "").replace("\\^", "")):
        return None
    with multiprocessing.Pool(1) as pool:
        try:
            return pool.apply_async(greenery_length, [bare]).get(PATIENCE)
        except (multiprocessing.TimeoutError, RecursionError):
            return float("inf")
        except NoMatch:
            return None


def our_length(dfa: str) -> float:
    pattern = pipe(["dfa2re"], dfa)
    return float("inf") if pattern is None else len(pattern) - 1


def report(name: str, ratios: list[float]) -> None:
    row(name, len(ratios), median(ratios), quantiles(ratios)[2], ratios.count(float("inf")))


def run(corpus: Path) -> None:
    patterns = (corpus / "patterns/regexlib.txt").read_text("utf-8").splitlines()
    ours = {it: our_length(dfa) / len(it) for it in patterns if (dfa := small_dfa(it))}
    theirs = {it: length / len(it) for it in ours if (length := patient_greenery_length(it))}
    table("Length ÷ the original's", "Tool", "Patterns", "Median", "Upper quartile", "No answer")
    report("dfa2re", list(ours.values()))
    report("dfa2re, on those that greenery reads", [ours[it] for it in theirs])
    report("greenery", list(theirs.values()))
