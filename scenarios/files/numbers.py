"""Numbers as people type them: `1,250.5`, `1.250,5`, `1 250`, `12%`, `$5`."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from scenarios.validation import NOT_FINITE

POINT, COMMA = ".", ","
MIXED = "mixed"


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    group = f"[{thousands} ']"
    western = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}})+"
    indian = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    digits = rf"(?:{western}|{indian}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[-+]?(?:{digits})(?:[eE][-+]?\d{{1,4}})?", re.ASCII)


_PATTERNS = {POINT: _pattern(POINT, COMMA), COMMA: _pattern(COMMA, POINT)}
_PLAIN = re.compile(r"-?\d{1,18}", re.ASCII)
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u200b": None})
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_CURRENCY = re.compile(r" ?[$€£¥₹] ?")
_LONGEST = 400


def tidy(value: Any) -> Any:
    """A whole float as an int, so that it is written 16 and not 16.0."""
    whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if whole else value


def readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that it allows."""
    if _PLAIN.fullmatch(text):
        return dict.fromkeys(_PATTERNS, float(text))
    if len(text) > _LONGEST:
        return {}
    if not text.isascii():
        # Not NFKC on all of it, which would turn 10³ into 103.
        text = "".join(str(unicodedata.decimal(c, " " if c.isspace() else c)) for c in text)
        text = text.translate(_FULL_WIDTH)
    text = _CURRENCY.sub("", text.translate(_LOOKALIKES)).strip().removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    elif text.endswith("-"):
        text = f"-{text[:-1]}"
    shift = -2 if text.endswith("%") else 0
    text = text.removesuffix("%").rstrip()
    found = {}
    for mark, pattern in _PATTERNS.items():
        if pattern.fullmatch(text):
            bare = re.sub(rf"[^-+\deE{mark}]", "", text).replace(mark, ".")
            found[mark] = float(Decimal(bare).scaleb(shift)) if shift else float(bare)
    return found


def marks_shown(cells: Iterable[object]) -> set[str]:
    """The decimal marks that these cells prove: `0,5` proves the comma, `1,250` nothing."""
    texts = {c.strip() for c in cells if isinstance(c, str) and (POINT in c or COMMA in c)}
    return {mark for found in map(readings, texts) if len(found) == 1 for mark in found}


@dataclass(frozen=True)
class Notation:
    """What is known about how the numbers of a column are written."""

    mark: str | None = None
    """The decimal mark that other cells prove, MIXED if they prove both, or None."""
    delimiter: str = ""
    """Between the cells of a CSV file. Semicolons are a hint of decimal commas, but no proof."""

    @classmethod
    def settled_by(cls, *evidence: set[str], delimiter: str = "") -> "Notation":
        """The first evidence that there is decides, so give the nearest first."""
        marks = next(filter(None, evidence), set())
        return cls(MIXED if len(marks) > 1 else next(iter(marks), None), delimiter)

    def number(self, text: str) -> float:
        """A ValueError says why the text is not one number."""
        found = readings(text)
        values = set(found.values())
        if not values:
            raise ValueError(not_a_number(text))
        if not all(map(math.isfinite, values)):
            raise ValueError(f"must be a finite number, not {text:.60}")
        if len(values) == 1:
            return values.pop()
        if self.mark in found:
            return found[self.mark]
        if self.mark is None and COMMA not in text and self.delimiter != ";":
            return found[POINT]
        low, high = sorted(values, key=abs)
        mark = COMMA if COMMA in text else POINT
        raise ValueError(
            f"'{text}' is ambiguous: it may be {tidy(low)} or {tidy(high)}, and no other number "
            f"settles it; write {f'{low:.4f}'.replace(POINT, mark)} or {tidy(high)}"
        )


def not_a_number(text: str) -> str:
    if NOT_FINITE.fullmatch(text):
        return f"must be a finite number, not {text}"
    return f"must be a number, not '{text:.60}'"
