"""One field's value to and from one cell, guided by its type in the schema."""

import datetime
import json
import re
from typing import Any, Literal, get_args, get_origin

from scenarios.document import Unreadable
from scenarios.files.grid import Cell, cleaned, folded
from scenarios.files.numbers import COMMA, MIXED, POINT, Notation, readings, tidy
from scenarios.random_values import PARAMETERS, RandomValue
from scenarios.shapes import Shape

EMPTY_LIST, EMPTY_RECORD = "[]", "{}"
_TRUE = ("true", "yes", "y", "on", "1", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar")
_FALSE = ("false", "no", "n", "off", "0", "falsch", "faux", "falso", "onwaar")
_FLAGS = dict.fromkeys(_TRUE, True) | dict.fromkeys(_FALSE, False)
_QUOTED = r'"(?:[^"\\]|\\.)*"'
_CALL = re.compile(r"([A-Za-z]+)\s*\((.*)\)", re.DOTALL)


def holds_numbers(shape: Shape) -> bool:
    """Whether the field's cells are evidence of a decimal mark. Lists such as `5,10` are not."""
    return shape.kind != "list" and shape.item in (int, float, RandomValue)


def to_cell(value: Any, shape: Shape) -> Any:
    if isinstance(value, list):
        if shape.item is str:
            return "; ".join(map(_quoted_item, value)) or EMPTY_LIST
        if len(value) == 1:
            return value[0]
        return ", ".join(str(tidy(item)) for item in value) or EMPTY_LIST
    return quoted(value) if isinstance(value, str) else value


def from_cell(cell: Cell, shape: Shape, notation: Notation) -> Any:
    """The value of a cell that is not blank, or an Unreadable."""
    if isinstance(cell, Unreadable):
        return cell
    if isinstance(cell, str):
        cell = cleaned(cell).replace("\r\n", "\n")
    try:
        if shape.kind != "list":
            return _single(cell, shape.item, notation)
        if not isinstance(cell, str):
            return [_single(cell, shape.item, notation)]
        text = cell[1:-1].strip() if cell.startswith("[") and cell.endswith("]") else cell
        if shape.item in (int, float):
            return _numbers(text, None, notation)
        return [_choice(item, shape.item) for item in _items(text)]
    except ValueError as fault:
        return Unreadable(str(fault))


def quoted(text: str) -> str:
    """Text that cleaning or a spreadsheet would change goes in quotes, with JSON's escapes."""
    fragile = not text or text != cleaned(text) or not text.replace("\n", "").isprintable()
    return _in_quotes(text) if fragile or unquoted(text) != text else text


def unquoted(text: str) -> str:
    """Undoes `quoted`. Quotation marks that it would not have added belong to the text."""
    if text.startswith('"') and re.fullmatch(_QUOTED, text):
        inner = _out_of_quotes(text)
        if inner != text and quoted(inner) == text:
            return inner
    return text


def _in_quotes(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable() or cleaned(text) != text.strip())


def _out_of_quotes(text: str) -> str:
    try:
        return str(json.loads(text))
    except ValueError:
        return text


def _quoted_item(text: str) -> str:
    return _in_quotes(text) if re.search(r'[,;"\n\[\]]', text) else quoted(text)


def _items(text: str) -> list[str]:
    """Semicolons or line breaks part the items; commas do where there are none of those."""
    marks = ";\n" if re.search("[;\n]", re.sub(_QUOTED, "", text)) else ","
    items = map(cleaned, re.findall(rf"(?:{_QUOTED}|[^{marks}])+", text))
    return [_out_of_quotes(i) if re.fullmatch(_QUOTED, i) else i for i in items if i]


def as_text(cell: Cell) -> str:
    """What a spreadsheet shows for a cell that was meant as a name."""
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    return str(cell).upper() if isinstance(cell, bool) else cleaned(str(tidy(cell)))


def _single(cell: Cell, kind: Any, notation: Notation) -> Any:
    if kind is bool:
        return _FLAGS.get(as_text(cell).lower(), as_text(cell))
    if kind not in (int, float, RandomValue):
        return _choice(unquoted(as_text(cell)), kind)
    if isinstance(cell, datetime.date | datetime.time | datetime.timedelta):
        raise ValueError(f"must be a plain number, not the date or time {as_text(cell)}")
    if not isinstance(cell, str):
        return cell
    if kind is RandomValue and not readings(cell):
        return _random_value(cell, notation)
    return tidy(notation.number(cell))


def _choice(text: str, kind: Any) -> Any:
    """`Per dock` for `per_dock`, where the field is one of a few words."""
    choices = get_args(kind) if get_origin(kind) is Literal else ()
    return next((choice for choice in choices if folded(str(choice)) == folded(text)), text)


def _random_value(text: str, notation: Notation) -> str:
    """The same with decimal points and commas. Other faults are left to the schema."""
    call = _CALL.fullmatch(text)
    if call is None or (name := call[1].lower()) not in PARAMETERS:
        return text
    count = None if name == "empirical" else len(PARAMETERS[name])
    return f"{name}({', '.join(map(repr, _numbers(call[2], count, notation)))})"


def _numbers(text: str, count: int | None, notation: Notation) -> list[float]:
    """`5, 5, 10`, `5,5,10`, `7,5; 10` or `7,5, 10`. `count` is how many are expected, if known."""
    if re.search("[;\n]", text):
        pieces = [piece.strip() for piece in re.split("[;\n]", text) if piece.strip()]
    else:
        pieces = re.split(r",\s+", text.strip()) if text.strip() else []
        if COMMA in "".join(pieces) and _commas_part(pieces, count, notation):
            pieces = [piece.strip() for piece in text.split(COMMA)]
        if len(pieces) > 1 and COMMA not in "".join(pieces):
            notation = Notation(POINT)
        elif count == 1 and notation.mark == COMMA and COMMA not in text:
            notation = Notation(MIXED)  # Excel leaves exponential(1.125) alone in any language
    shown = {mark for found in map(readings, pieces) if len(found) == 1 for mark in found}
    notation = Notation.settled_by(shown) if shown else notation
    return [tidy(notation.number(piece)) for piece in pieces]


def _commas_part(pieces: list[str], count: int | None, notation: Notation) -> bool:
    """Whether commas with no space after them part numbers, or stand within them."""
    joined = [piece for piece in pieces if COMMA in piece]
    if not all(map(readings, joined)):
        return True
    if any(re.search(r",0\d", piece) for piece in joined):
        return False  # nobody writes a number as 08 or 000
    if count is not None:
        return len(pieces) != count
    if notation.mark == COMMA:
        return False
    decimal_unlikely = notation.mark == POINT or (len(pieces) == 1 and notation.delimiter != ";")
    if decimal_unlikely and not any(POINT in readings(piece) for piece in joined):
        return True
    raise ValueError(
        f"'{joined[0]:.60}' is ambiguous: it may be one number or several; "
        "put semicolons between the numbers"
    )
