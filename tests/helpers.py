"""Paths, small patterns, and a reader that owes nothing to s1717."""

import io
from pathlib import Path

import numpy as np
import pytest

import s1717

ROOT = Path(__file__).parents[1]
CORPUS = ROOT / "corpus"
SHARED = ROOT.parent / "shared"
PLAIN = (CORPUS / "valid" / "plain.txt").read_text()
PASSING = CORPUS / "synthetic" / "offset-1.8m.txt"
FAILING = CORPUS / "synthetic" / "blocked-1.8m.txt"
WAVELENGTH_AT_1_GHZ = 0.299792458

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


def with_lines(edits, text=PLAIN):
    """`edits` maps a line's number to its new text, or to None to lose the line."""
    lines = [edits.get(number, line) for number, line in enumerate(text.split("\n"), 1)]
    return "\n".join(line for line in lines if line is not None)


COMMAS = with_lines({9: "0,5 42,10 14,0 14,85 101,5"})


def stream(content):
    return io.BytesIO(content if isinstance(content, bytes) else content.encode())


def errors(content, **options):
    found = s1717.lint(stream(content), **options)
    return [(one.rule, one.line) for one in found if one.severity == "error"]


def plain_read(text):
    """What a program that uses `split()`, `int()` and `float()` gets: (control, rows) for a cut."""
    lines = iter(text.split("\n")[3:])
    assert len([float(value) for value in next(lines).split()]) == 4
    cuts = []
    for _ in range(int(next(lines))):
        control = [float(value) for value in next(lines).split()]
        count, width = map(int, next(lines).split())
        rows = [[float(value) for value in next(lines).split()] for _ in range(count)]
        assert {len(row) for row in rows} == {width} == {5}
        cuts.append((control, rows))
    assert not "".join(lines).strip()
    return cuts


def numbers_of(pattern):
    """In the form that `plain_read` gives."""
    names = ("theta", "co_amplitude", "co_phase", "cross_amplitude", "cross_phase")
    return [
        (
            [cut.phi] + [cut.radius] * (cut.radius is not None),
            np.column_stack([getattr(cut, name) for name in names]).tolist(),
        )
        for cut in pattern.cuts
    ]
