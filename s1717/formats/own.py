"""Reading back the CSV, XLSX and JSON that `exports` writes."""

import json
import re
from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from s1717 import limits
from s1717.errors import Error
from s1717.formats.exports import (
    HEADINGS,
    NUMBER_KEYS,
    TEXT_KEYS,
    VERSION,
    WORKBOOK_MARK,
    unescaped,
)
from s1717.formats.numbers import BadData, Text, number_in
from s1717.formats.table.sheets import Sheet, from_text
from s1717.pattern import COLUMNS, Cut, Pattern, cut_of
from s1717.prose import quoted
from s1717.syntax.writer import check_writable


def _check_version(name: str, version: object) -> None:
    if str(version) != str(VERSION):
        raise BadData(
            f"{name} has format version {quoted(str(version))}; this s1717 reads {VERSION}"
        )


def _number(cell: str) -> float | None:
    """Any float64 that we may have written, however large."""
    exponent = re.fullmatch(r"-?\d(\.\d{1,17})?e\+[12]\d\d|-?\d(\.\d{1,17})?e\+30\d", cell)
    return float(cell) if exponent else number_in(cell)


def _cuts(sheets: Sequence[Sheet]) -> list[Cut]:
    heads: list[tuple[float | None, ...]] = []
    tables: list[array[float]] = []
    for sheet in sheets:
        rows = ((n, cells) for n, cells in sheet.rows if not cells[0].startswith("#"))
        number, cells = next(rows, (1, []))
        if tuple(cells) != HEADINGS:
            raise BadData(f"{sheet.place(number)}: the headings must be {', '.join(HEADINGS)}")
        for number, cells in rows:
            if len(cells) != len(HEADINGS):
                raise BadData(f"{sheet.place(number)}: it must have {len(HEADINGS)} cells")
            values = [number_in(cell) if cell else None for cell in cells]
            for at, cell in enumerate(cells):
                if values[at] is None and (cell or HEADINGS[at] != "radius"):
                    values[at] = _number(cell)
                    if values[at] is None:
                        raise BadData(f"{sheet.place(number, at)}: {quoted(cell)} is not a number")
            if not heads or tuple(values[:3]) != heads[-1]:
                heads.append(tuple(values[:3]))
                tables.append(array("d"))
                limits.enforce(len(heads), limits.BLOCKS, "cuts")
            tables[-1].extend(value for value in values[3:] if value is not None)
    return [
        cut_of(phi or 0.0, np.array(table).reshape(-1, len(COLUMNS)), radius)
        for (_, phi, radius), table in zip(heads, tables, strict=True)
    ]


def _pattern(name: str, facts: Mapping[str, str], sheets: Sequence[Sheet]) -> Pattern:
    title, *comments = (unescaped(facts.get(key, "")) for key in TEXT_KEYS)
    numbers = [_number(facts.get(key, "")) for key in NUMBER_KEYS]
    polarization, orientation, frequency = numbers
    if polarization not in range(10) or orientation is None or frequency is None:
        raise BadData(f"{name}: {', '.join(NUMBER_KEYS)} must each be a number")
    return Pattern(
        title=title,
        comments=comments,
        polarization=int(polarization or 0),
        orientation=orientation,
        frequency_ghz=frequency,
        cuts=_cuts(sheets),
    )


def read_csv(text: Text) -> Pattern:
    """It may have been through a spreadsheet, which pads, quotes and respells it."""
    lines = [line.rstrip(",;\t ").replace('"', "") for line in text.lines[: len(TEXT_KEYS) + 4]]
    _check_version(text.name, lines[0].split()[-1])
    pairs = [line.removeprefix("# ").partition(":") for line in lines[1:]]
    facts = {key: value.removeprefix(" ") for key, _, value in pairs}
    return _pattern(text.name, facts, [from_text(text)])


def read_workbook(sheets: Sequence[Sheet]) -> Pattern | None:
    """None for a workbook that is not ours."""
    header = next((s for s in sheets if s.opening and s.opening[0][1][0] == WORKBOOK_MARK), None)
    if not header:
        return None
    facts = {cells[0]: "".join(cells[1:2]) for _, cells in header.opening}
    _check_version(header.file, facts[WORKBOOK_MARK])
    return _pattern(header.file, facts, [s for s in sheets if re.fullmatch(r"rows[ \d]*", s.title)])


def _numbers(value: Any, key: str) -> Any:
    """JSON's `true` and `"1"` are no numbers, though numpy would take them."""
    if not {type(item) for item in (value if isinstance(value, list) else [value])} <= {int, float}:
        raise Error(f"`{key}` must hold only numbers")
    return value


def read_json(name: str, text: str) -> Pattern:
    limits.enforce(text.count(","), limits.TABLE_CELLS, "values")
    try:
        content = json.loads(text)
        _check_version(name, content.get("version", VERSION))
        limits.enforce(len(content["cuts"]), limits.BLOCKS, "cuts")
        pattern = Pattern(
            title=content.get("title", ""),
            comments=content.get("comments", ()),
            polarization=_numbers(content.get("polarization", 0), "polarization"),
            orientation=float(_numbers(content.get("orientation", 0), "orientation")),
            frequency_ghz=float(_numbers(content["frequency_ghz"], "frequency_ghz")),
            cuts=[
                Cut(
                    **{key: _numbers(value, key) for key, value in cut.items() if value is not None}
                )
                for cut in content["cuts"]
            ],
        )
        check_writable(pattern)
    except BadData:
        raise
    except KeyError as error:
        raise BadData(f"{name}: the key {error} is missing") from None
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        raise BadData(f"{name} is not a pattern in JSON: {str(error)[:200]}") from None
    return pattern
