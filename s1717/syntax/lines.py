"""Building one line's node from its tokens, with what stood between them."""

import re
from collections.abc import Iterable
from itertools import pairwise

from s1717.syntax.ast import WIDTH, Field, Line, Span
from s1717.syntax.grammar import terminal
from s1717.syntax.source import line_bounds
from s1717.syntax.spelling import plain_number


def field_of(token: str, start: int, is_number: bool) -> Field:
    value = None
    if is_number:
        try:
            value = float(token)
        except ValueError:
            value = float(plain_number(token))
    return Field(token, Span(start, start + len(token)), value)


def line_at(text: str, offset: int) -> Line:
    """The line that holds `offset`, cut into fields by the grammar's terminals."""
    position, end = line_bounds(text, offset)
    number, word, separator = terminal("NUMBER"), terminal("WORD"), terminal("SEPARATOR")
    fields = []
    while position < end:
        match = separator.match(text, position)
        if not match:
            match = number.match(text, position) or word.match(text, position)
            assert match, "WORD takes whatever is no separator"
            fields.append(field_of(match[0], position, match.re is number))
        position = match.end()
    return line_of(text, fields)


def line_of(text: str, fields: list[Field]) -> Line:
    """Commas separate a line's values only if they separate all of them."""
    span = Span(*line_bounds(text, fields[0].span.start))
    written = text[span.start : span.end]
    if "," not in written and ";" not in written:
        return Line(fields, span, commas=False)

    edges = [span.start, *(edge for field in fields for edge in field.span), span.end]
    lead, *gaps, padding = (text[a:b] for a, b in zip(edges[::2], edges[1::2], strict=True))
    commas = any("," in gap for gap in (*gaps, padding))
    if commas and _commas_are_ambiguous(fields, gaps):
        return Line(_joined_at_commas(text, fields), span, commas=False)
    empty_cell = Span(span.start, fields[0].span.start) if lead.strip() else None
    for (before, after), gap in zip(pairwise(fields), gaps, strict=True):
        if not empty_cell and gap.count(",") + gap.count(";") > 1:
            empty_cell = Span(before.span.end, after.span.start)
    return Line(fields, span, commas, empty_cell)


def _commas_are_ambiguous(fields: list[Field], gaps: list[str]) -> bool:
    if len({"," in gap for gap in gaps}) > 1:
        return True
    unquoted = [field for field in fields if not field.text.startswith('"')]
    if any("," in field.text for field in unquoted):
        return True
    # 0,5,42,503,119,1: too many values, and nothing to show which commas are decimal marks.
    pointless = all(field.value is not None and "." not in field.text for field in fields)
    return len(unquoted) == len(fields) > WIDTH and pointless and "," in gaps[0]


def _joined_at_commas(text: str, fields: Iterable[Field]) -> list[Field]:
    """Put back together what the commas split, as fields without a value."""
    joined: list[Field] = []
    for field in fields:
        if joined and text[joined[-1].span.end : field.span.start] == ",":
            before = joined.pop()
            span = Span(before.span.start, field.span.end)
            numeric = field.value is not None and (before.ambiguous or before.value is not None)
            field = Field(text[span.start : span.end], span, None, numeric)
        joined.append(field)
    if all(field.value is not None for field in joined):  # a loose comma beside a blank
        span = Span(joined[0].span.start, joined[-1].span.end)
        return [Field(text[span.start : span.end], span, None, ambiguous=True)]
    return joined


def is_pair(line: Line) -> bool:
    """`22,5` alone on a line: one number, or two."""
    return len(line.fields) == 1 and bool(re.fullmatch(r"[^,\x22]+,\d+", line.fields[0].text))


def as_two_values(line: Line) -> Line:
    """The reading of a pair in which its comma is a separator."""
    (field,) = line.fields
    if field.value is None:
        return line
    first, second = field.text.split(",")
    fields = [
        field_of(first, field.span.start, is_number=True),
        field_of(second, field.span.end - len(second), is_number=True),
    ]
    return Line(fields, line.span, commas=True, empty_cell=line.empty_cell)


def is_row(line: Line) -> bool:
    """Five numbers. One that overflows is reported by a rule, the same on either route."""
    numeric = all(field.value is not None for field in line.fields)
    return numeric and len(line.fields) == WIDTH and not line.empty_cell
