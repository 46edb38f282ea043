"""Settling each column's role, and which columns belong together. A doubt is put to the user."""

from collections import Counter
from pathlib import PurePath
from typing import NamedTuple

from s1717.formats.numbers import number_in
from s1717.formats.request import Request
from s1717.formats.table import headings
from s1717.formats.table.headings import ANGLES, LEVELS, Column
from s1717.formats.table.layout import Layout
from s1717.formats.table.sheets import Sheet
from s1717.prose import figure, listed, quoted

_HOW = (
    "name the columns in order, as in --columns azimuth,co,cross or --columns theta,-,co@45, or "
    "pick them, as in --columns elevation=1,co=3"
)


class Trace(NamedTuple):
    """One component in one plane: the columns of its level and phase, and of its angles."""

    angles: dict[str, int]
    parts: dict[str, int]
    component: str
    phi: float | None  # None where the angles give the plane
    theta: float | None
    frequency_ghz: float | None


def label(layout: Layout, at: int) -> str:
    heading = layout.headings[at] if at < len(layout.headings) else ""
    return quoted(heading) if heading else f"column {at + 1}"


def columns_of(sheet: Sheet, layout: Layout, request: Request) -> dict[int, Column]:
    width = max(len(layout.headings), layout.numeric[-1] + 1)
    if request.columns:
        found = dict(enumerate(headings.mapped(request.columns, layout.headings, width)))
    elif layout.headings:
        found = {at: headings.parse_heading(text) for at, text in enumerate(layout.headings)}
        if found[0].role == "theta":  # a matrix, with each cut's phi above it
            planes = {at: number_in(text.rstrip("°")) for at, text in enumerate(layout.headings)}
            found |= {at: Column("level", phi=phi) for at, phi in planes.items() if phi is not None}
    elif len(layout.numeric) == 2:
        found = dict(zip(layout.numeric, (Column("angle"), Column("level")), strict=True))
    else:
        found = {}
    columns = {at: column for at, column in found.items() if column.role}
    roles = {column.role for column in columns.values()}
    if not roles & set(ANGLES) or not roles & {"level", "re"}:
        names = listed([label(layout, at) for at in layout.numeric])
        raise request.log.stop(f"{sheet.name}: say what {names} hold: {_HOW}")
    if unread := [label(layout, at) for at in layout.numeric if at not in columns]:
        said = request.log.notes if request.columns else request.log.warnings
        said.append(f"{sheet.name}: not read: {listed(unread)} (see --columns)")
    return columns


def _angles_for(at: int, columns: dict[int, Column]) -> dict[str, int]:
    """The table's angles, or where it has several sweeps side by side, those just to the left."""
    angles = {index: column.role for index, column in columns.items() if column.role in ANGLES}
    first = min(angles)
    apart = any(columns.get(index, Column()).role in LEVELS for index in range(first, max(angles)))
    if not apart or sorted(angles.values()) == ["phi", "theta"]:
        return {role: index for index, role in angles.items()}
    index = max((index for index in angles if index < at), default=first)
    return {angles[i]: i for i in (index - 1, index) if i in angles}


def traces_of(
    sheet: Sheet, layout: Layout, columns: dict[int, Column], request: Request
) -> list[Trace]:
    named = sheet.title or PurePath(sheet.file).stem
    named_phi, named_component = headings.plane_and_polarization(named)
    traces: dict[tuple[object, ...], Trace] = {}
    last = None
    for at, column in columns.items():
        if column.role not in LEVELS:
            continue
        angles = _angles_for(at, columns)
        component = column.component or named_component or "co"
        phi = column.phi
        if "phi" in angles or {"azimuth", "elevation"} & angles.keys():
            phi = None
        elif phi is None:
            phi = named_phi or 0.0
        key: tuple[object, ...] = (*angles.values(), component, phi, *column[-2:])
        if column.role == "phase" and not column.component and last:
            key = last  # a bare `Phase` belongs to the level before it
        trace = traces.setdefault(
            key, Trace(angles, {}, component, phi, column.theta, column.frequency_ghz)
        )
        if column.role in trace.parts:
            both = f"{label(layout, trace.parts[column.role])} and {label(layout, at)}"
            raise request.log.stop(f"{sheet.name}: {both} cannot be told apart: {_HOW}")
        trace.parts[column.role], last = at, key

    roles = Counter(column.role for column in columns.values() if column.role in ANGLES)
    used = {index for trace in traces.values() for index in trace.angles.values()}
    if len(used) < roles.total():
        raise request.log.stop(f"{sheet.name}: it has several columns of angles: {_HOW}")
    for trace in traces.values():
        if "level" not in trace.parts and not {"re", "im"} <= trace.parts.keys():
            part = label(layout, min(trace.parts.values()))
            raise request.log.stop(f"{sheet.name}: {part} has no level to go with it: {_HOW}")
    return list(traces.values())


def described(trace: Trace, layout: Layout, columns: dict[int, Column]) -> str:
    at = min(trace.parts.values())
    what = f"{trace.component}-polar" if trace.component in ("co", "cross") else trace.component
    angles = [
        f"{role}{' in radians' * (columns[index].unit == 'rad')} ({label(layout, index)})"
        for role, index in trace.angles.items()
    ]
    plane = "" if trace.phi is None else f", in the plane phi = {figure(trace.phi)}"
    return f"{label(layout, at)} is {what}, against {listed(angles)}{plane}"
