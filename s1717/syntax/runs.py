"""The fast route: stretching a ROWS token over the rows after it, and reading them with numpy.

Whether a line is a row does not depend on which digits it has. So the grammar is asked once for
each shape of line (`9.999 -99.999 ...`), and a million rows come in a few hundred shapes.
"""

import re
from functools import reduce
from itertools import takewhile
from operator import or_

import numpy as np

from s1717.syntax.ast import WIDTH, Line, Rows, Span
from s1717.syntax.grammar import terminal
from s1717.syntax.lines import is_row, line_at
from s1717.syntax.spelling import BLANK_LINE, Quirk, plain, quirks_of

_TO_SHAPE = bytes.maketrans(b"012345678", b"999999999")
_ACCEPTED = 1 << 8  # beside the quirks, so that a plain row is not zero
_FIRST_STEP, _LONGEST_STEP = 2**8, 2**14
_LONGEST_RUN = 2**18  # characters: bounds the copies made for numpy
_MOST_SHAPES = 50_000
_LONGEST_SHAPE = 200


def shape_of(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass").translate(_TO_SHAPE)


class _Shapes(dict[bytes, int]):
    """For each shape of line, its quirks if it may continue a run, and otherwise 0."""

    def __init__(self, commas: bool) -> None:
        self.commas = commas

    def __missing__(self, shape: bytes) -> int:
        # The grammar tells apart no more than four digits in a row.
        short = re.sub(rb"9{5,}", b"9999", shape)
        verdict = self[short] if short != shape else self._judge(shape)
        if len(self) >= _MOST_SHAPES:
            self.clear()
        if len(shape) <= _LONGEST_SHAPE:
            self[shape] = verdict
        return verdict

    def _judge(self, shape: bytes) -> int:
        written = shape.decode("utf-8", "surrogatepass")
        text = f"\n{written}\n"
        if BLANK_LINE.fullmatch(text, 1):
            # Among rows with decimal commas, padding commas would be taken for more of them.
            return 0 if "," in written and not self.commas else _ACCEPTED | Quirk.BLANK_LINE.value
        if not terminal("ROWS").match(text):
            return 0
        line = line_at(text, 1)
        if not is_row(line) or line.commas != self.commas:
            return 0
        return _ACCEPTED | quirks_of(written, self.commas).value


_SHAPES = {commas: _Shapes(commas) for commas in (False, True)}


def run_from(text: str, first: Line) -> Rows:
    """The run of rows that begins with the well-formed row `first`."""
    start = position = first.span.start
    verdict_on, found, step = _SHAPES[first.commas].__getitem__, {0}, _FIRST_STEP
    while position < len(text) and position - start < _LONGEST_RUN:
        stop = text.find("\n", min(position + step, len(text) - 1))
        piece = text[position:stop]
        shapes = shape_of(piece).split(b"\n")
        verdicts = list(takewhile(bool, map(verdict_on, shapes)))
        found.update(verdicts)
        if len(verdicts) < len(shapes):
            position += sum(len(line) + 1 for line in piece.split("\n")[: len(verdicts)])
            break
        position, step = stop + 1, min(4 * step, _LONGEST_STEP)

    quirks = Quirk(reduce(or_, found) & ~_ACCEPTED)
    written = plain(text[start:position], first.commas, quirks)
    flat = written.replace("\n", " ").replace("\r", " ")
    values = np.loadtxt([flat], comments=None).reshape(-1, WIDTH)
    return Rows(Span(start, position - 1), values, first.commas, quirks)


def single_row(text: str, line: Line) -> Rows:
    """A well-formed row that was read value by value."""
    values = np.array([[field.value for field in line.fields]], dtype=np.float64)
    quirks = quirks_of(text[line.span.start : line.span.end], line.commas)
    return Rows(line.span, values, line.commas, quirks)
