"""What Python's re answers. mod.rs describes the protocol."""

import json
import re
import signal
import sys
import warnings


def give_up(*_: object) -> None:
    raise TimeoutError


def verdict(pattern: re.Pattern[str], word: str) -> str:
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
        answer = bool(pattern.fullmatch(word)) + 2 * bool(pattern.search(word))
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    except (TimeoutError, SystemError):
        return "?"
    return str(answer)


def spans(pattern: re.Pattern[str], word: str) -> list[tuple[int, int] | None]:
    found = pattern.search(word)
    return [it if it[0] >= 0 else None for it in found.regs] if found else []


def main() -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, give_up)
    for line in sys.stdin:
        letters, text, *words = (
            bytes.fromhex(it).decode() for it in line.rstrip("\n").split(" ")
        )
        flags = sum(re.RegexFlag[letter.upper()] for letter in set(letters))
        try:
            pattern = re.compile(text, flags)
        except (re.error, ValueError, OverflowError):
            print("refused")
            continue
        if sys.argv[1:] == ["spans"]:
            print(json.dumps([spans(pattern, word) for word in words]))
            continue
        print("".join(verdict(pattern, word) for word in words))


main()
