"""The library's functions. They take no configuration file into account, only their arguments."""

from __future__ import annotations

import io
import os
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from s1717 import linter
from s1717.antenna import options
from s1717.antenna.facts import Antenna, facts_of
from s1717.antenna.options import AntennaOptions
from s1717.diagnostics import Diagnostic
from s1717.envelopes import canonical, find_envelope
from s1717.errors import Error, ReadError, Unreadable
from s1717.files import File, PathLike, write_atomically
from s1717.pattern import Cut, Floats, Pattern
from s1717.rules import disabled_rules
from s1717.settings import Settings
from s1717.sidelobes import verdict
from s1717.sidelobes.catalogue import CATALOGUE
from s1717.sidelobes.envelope import Case
from s1717.sidelobes.results import Assessment, CutAssessment, Window
from s1717.syntax.source import check_encoding_name
from s1717.syntax.writer import text_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from numpy.typing import ArrayLike

__all__ = ["Antenna", "Assessment", "Cut", "CutAssessment", "Diagnostic", "Error", "Pattern"]
__all__ += ["ReadError", "Window", "assess", "envelope_gain", "envelope_names", "lint", "plot"]
__all__ += ["read", "write"]

Diameter: TypeAlias = float | str | tuple[float, float]
Ranges: TypeAlias = Sequence[tuple[float, float] | str]


def read(file: File, *, encoding: str | None = None) -> Pattern:
    """Read a path or an open file. The numbers are as in the file: relative levels stay relative.

    Raises `ReadError` only if a number is doubtful or missing, and `OSError` for a bad path.
    """
    return linter.read_pattern(file, encoding and check_encoding_name(encoding))


def write(pattern: Pattern, file: File) -> None:
    """Write UTF-8 that reads back to the same float64 values. A path is replaced atomically."""
    text = text_of(pattern)
    if isinstance(file, str | os.PathLike):
        write_atomically(file, text.encode())
    elif isinstance(file, io.TextIOBase) or hasattr(file, "encoding"):
        file.write(text)
    else:
        file.write(text.encode())


def lint(
    file: File,
    *,
    select: Iterable[str] | None = None,
    ignore: Iterable[str] = (),
    encoding: str | None = None,
    envelopes: Iterable[PathLike] = (),
    diameter: Diameter | None = None,
    max_gain: float | None = None,
    gso_plane: float | None = None,
    receive: bool = False,
    exclude_angles: Ranges = (),
    spillover: Ranges = (),
    allow_percent: float | None = None,
) -> list[Diagnostic]:
    """The diagnostics for a path or an open file, in order of position."""
    selected = None if select is None else _several(select)
    settings = Settings(
        disabled=disabled_rules(frozenset(), selected, _several(ignore)),
        encoding=encoding and check_encoding_name(encoding),
        envelopes=tuple(map(canonical, _several(envelopes))),
        antenna=_antenna(locals()),
    )
    try:
        return linter.check(linter.load(file, settings))
    except Unreadable as error:
        return [linter.unreadable(error)]


def assess(
    pattern: Pattern,
    envelope: PathLike,
    *,
    diameter: Diameter | None = None,
    max_gain: float | None = None,
    gso_plane: float | None = None,
    receive: bool = False,
    exclude_angles: Ranges = (),
    spillover: Ranges = (),
    allow_percent: float | None = None,
) -> Assessment:
    """Judge a pattern against a built-in envelope, or the mask in a file.

    `diameter` is in metres: one figure, or the widths along and across the geostationary arc.
    """
    antenna = _antenna(locals())
    return verdict.assess(pattern, find_envelope(envelope), facts_of(pattern, antenna), antenna)


def envelope_names() -> tuple[str, ...]:
    """The names of the built-in envelopes."""
    return tuple(CATALOGUE)


def envelope_gain(
    envelope: PathLike,
    angles: ArrayLike,
    *,
    diameter: Diameter | None = None,
    frequency_ghz: float | None = None,
    max_gain: float | None = None,
    phi: float = 0.0,
    gso_plane: float | None = None,
    receive: bool = False,
) -> Floats:
    """An envelope in dBi at off-axis angles of any shape; NaN where it is undefined.

    The range of validity is not enforced here. `phi` is the plane, for envelopes that have several.
    """
    antenna = _antenna(locals())
    ghz = 0.0 if frequency_ghz is None else options.frequency(frequency_ghz)
    case = Case(ghz, antenna.diameter, antenna.max_gain, phi, antenna.gso_plane, receive)
    return find_envelope(envelope).gain(case, np.asarray(angles, dtype=np.float64))


def plot(
    pattern: Pattern,
    envelopes: Iterable[PathLike] | None = None,
    *,
    ax: Axes | None = None,
    phi: float | None = None,
    view: Literal["whole", "near", "log"] = "whole",
    diameter: Diameter | None = None,
    max_gain: float | None = None,
    gso_plane: float | None = None,
    receive: bool = False,
    exclude_angles: Ranges = (),
    spillover: Ranges = (),
    allow_percent: float | None = None,
) -> Axes:
    """Draw the plane that holds `phi` (the first by default) on `ax`, or on new pyplot axes.

    Without `envelopes`, the first co-polar and cross-polar default that apply are drawn.
    """
    antenna = _antenna(locals())
    from s1717.extras import require

    require("plot")
    from s1717.output.plots import drawing
    from s1717.output.plots.scene import Scene

    names = None if envelopes is None else _several(envelopes)
    scene = Scene.of(pattern, names, antenna)
    plane = scene.planes[0] if phi is None else scene.planes_at(phi)[0]
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    drawing.draw(ax, scene, plane, view)
    drawing.as_typed(ax.legend(*drawing.legend_entries([ax]), fontsize="small"))
    return ax


def _antenna(arguments: dict[str, object]) -> AntennaOptions:
    given = {key: arguments.get(key) for key in options.PARSERS}
    return AntennaOptions().updated(given, "option")


def _several(names: Iterable[PathLike]) -> list[str]:
    """One name where several may be given is one name, not its letters."""
    several = [names] if isinstance(names, str | os.PathLike) else names
    return [os.fspath(name) for name in several]
