"""How many pictures of real patterns' minimal DFAs can be read on a slide, full and compact."""

import itertools
import json
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from measure import row, table

DIALECTS = ["python", "javascript", "java", "pcre"]
STATES = range(10, 61)
SLIDE = 1920 + 1080j
LEAST_PIXELS = 12
NODES_PER_CROSSING = 4
PIECES_PER_CURVE = 8

# A point is a complex number.
Path2D = list[complex]


class Text(NamedTuple):
    size: float
    low: complex
    high: complex

    def outline(self) -> Path2D:
        low, high = self.low, self.high
        return [low, complex(high.real, low.imag), high, complex(low.real, high.imag), low]


class Picture(NamedTuple):
    pixels: float
    struck_labels: int
    crossings: int
    nodes: int
    arrows: int

    def is_legible(self) -> bool:
        has_few_crossings = self.crossings * NODES_PER_CROSSING <= self.nodes
        return self.pixels >= LEAST_PIXELS and self.struck_labels == 0 and has_few_crossings


def output(command: list[str], given: bytes = b"") -> bytes:
    """Empty if the command fails."""
    done = subprocess.run(command, input=given, capture_output=True, check=False)
    return done.stdout if done.returncode == 0 else b""


def flattened(controls: Path2D) -> Iterator[complex]:
    """Points along a spline of cubic Bézier curves, by de Casteljau's algorithm."""
    for first in range(0, len(controls) - 1, 3):
        for piece in range(PIECES_PER_CURVE + 1):
            points, share = controls[first : first + 4], piece / PIECES_PER_CURVE
            while len(points) > 1:
                points = [p + share * (q - p) for p, q in itertools.pairwise(points)]
            yield points[0]


def texts(part: dict[str, Any]) -> Iterator[Text]:
    """The lines of a label. The box of each leaves out its rim, which an arrow may touch."""
    size = 0.0
    for operation in part.get("_ldraw_", []):
        size = operation.get("size", size)
        if operation["op"] == "T" and operation["text"].strip():
            width = operation["width"]
            left = complex(*operation["pt"]) - width * "lcr".index(operation["align"]) / 2
            low, high = complex(0.15 * width, 0.1 * size), complex(0.85 * width, 0.55 * size)
            yield Text(size, left + low, left + high)


def boxes_meet(one: Path2D, other: Path2D) -> bool:
    return all(
        min(map(axis, a)) <= max(map(axis, b))
        for axis in (lambda it: it.real, lambda it: it.imag)
        for a, b in ((one, other), (other, one))
    )


def paths_cross(one: Path2D, other: Path2D) -> bool:
    def separates(segment: tuple[complex, complex], ends: tuple[complex, complex]) -> bool:
        start, stop = segment
        first, second = (((end - start) * (stop - start).conjugate()).imag for end in ends)
        return first * second < 0

    pairs = itertools.product(itertools.pairwise(one), itertools.pairwise(other))
    return boxes_meet(one, other) and any(separates(a, b) and separates(b, a) for a, b in pairs)


def measured(dot: bytes) -> Picture:
    graph = json.loads(output(["dot", "-Tjson"], dot), strict=False)
    nodes = [it for it in graph["objects"] if "pos" in it and it.get("style") != "invis"]
    arrows = [
        list(flattened([complex(*point) for point in operation["points"]]))
        for edge in graph["edges"]
        for operation in edge.get("_draw_", [])
        if operation["op"] == "b"
    ]
    lines = [line for part in [graph, *nodes, *graph["edges"]] for line in texts(part)]
    outlines = [line.outline() for line in lines]
    struck = sum(
        any(paths_cross(own, arrow) for arrow in arrows)
        or any(boxes_meet(own, other) for other in outlines if other is not own)
        for own in outlines
    )
    left, bottom, right, top = map(float, graph["bb"].split(","))
    scale = min(SLIDE.real / (right - left), SLIDE.imag / (top - bottom))
    crossings = sum(itertools.starmap(paths_cross, itertools.combinations(arrows, 2)))
    return Picture(scale * min(it.size for it in lines), struck, crossings, len(nodes), len(arrows))


def pictures(dialect: str, line: str) -> list[Picture]:
    """The full and the compact picture of a line of the corpus, if its DFA has the right size."""
    entry = json.loads(line)
    if "\0" in entry["pattern"]:
        return []
    limit = "--max-states=20000"
    flags = [f"--syntax={dialect}", f"--flags={entry['flags']}"]
    nfa = output(["re2nfa", limit, *flags, "--", entry["pattern"]])
    dfa = nfa and output(["dfamin"], output(["nfa2dfa", limit], nfa))
    if not dfa or json.loads(dfa)["states"] not in STATES:
        return []
    compact = output(["dfa2dot", "--compact"], dfa)
    if output(["dot2fa"], compact) != dfa:
        sys.exit(f"the compact picture of {entry['pattern']} does not read back")
    return [measured(output(["dfa2dot"], dfa)), measured(compact)]


def run(corpus: Path) -> None:
    title = f"Legible pictures of minimal DFAs with {STATES[0]} to {STATES[-1]} states"
    table(title, "Dialect", "DFAs", "Full, %", "Compact, %", "Median share of the arrows")
    for dialect in DIALECTS:
        lines = (corpus / f"dialects/{dialect}.jsonl").read_text("utf-8").rstrip().split("\n")
        with ProcessPoolExecutor() as pool:
            results = pool.map(pictures, itertools.repeat(dialect), lines, chunksize=16)
            pairs = [pair for pair in results if pair]
        shares = [
            100 * sum(map(Picture.is_legible, it)) / len(pairs) for it in zip(*pairs, strict=True)
        ]
        row(dialect, len(pairs), *shares, median(new.arrows / old.arrows for old, new in pairs))
