#!/usr/bin/env python3
"""Lists the literal patterns of Python files for `recost --jsonl -`."""

import ast
import json
import sys
from pathlib import Path

# For each function of `re`, its mode and the position of its flags. A compiled pattern may be used
# in any way, and a search is the slowest.
FUNCTIONS = {
    "fullmatch": ("full", 2),
    "match": ("at-start", 2),
    "compile": ("search", 1),
    "search": ("search", 2),
    "findall": ("search", 2),
    "finditer": ("search", 2),
    "split": ("search", 3),
    "sub": ("search", 4),
    "subn": ("search", 4),
}
FLAGS = {
    "ASCII": "a",
    "IGNORECASE": "i",
    "MULTILINE": "m",
    "DOTALL": "s",
    "VERBOSE": "x",
}
FLAGS |= {letter.upper(): letter for letter in FLAGS.values()}


def row(call: ast.Call, function: str, file: str) -> dict[str, str] | None:
    mode, position = FUNCTIONS[function]
    if not call.args or not isinstance(literal := call.args[0], ast.Constant):
        return None
    given = call.args[position:] + [
        it.value for it in call.keywords if it.arg == "flags"
    ]
    names = [
        it.attr
        for part in given
        for it in ast.walk(part)
        if isinstance(it, ast.Attribute)
    ]
    pattern, flags = literal.value, "".join(FLAGS.get(name, "") for name in names)
    if isinstance(pattern, bytes):
        pattern, flags = pattern.decode("latin-1"), flags + "a"
    where = f"{file}:{literal.lineno}:{literal.col_offset + 1}"
    return {
        "pattern": str(pattern),
        "flags": flags,
        "syntax": "python",
        "mode": mode,
        "where": where,
    }


for path in sys.argv[1:]:
    for node in ast.walk(ast.parse(Path(path).read_bytes(), path)):
        match node:
            case ast.Call(func=ast.Attribute(value=ast.Name(id="re"), attr=name)) if (
                name in FUNCTIONS
            ):
                if found := row(node, name, path):
                    print(json.dumps(found))
