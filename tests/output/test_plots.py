import sys
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.figure import Figure

import s1717
from s1717.output.plots.scene import thinned
from tests.helpers import FAILING, PASSING, PLAIN, with_lines

TITLE = r"<script>alert(1)</script> $\x$ & 天线"


def drawn(pattern, *arguments, **options):
    ax = Figure().subplots()
    assert s1717.plot(pattern, *arguments, ax=ax, **options) is ax
    return ax, {line.get_label(): line.get_xydata() for line in ax.lines}


def pattern_of(*cuts):
    return s1717.Pattern(title="1.8 m", frequency_ghz=14, cuts=cuts)


@pytest.mark.parametrize(
    ("kind", "sign"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_each_kind_of_file(kind, sign, run, tmp_path):
    assert run("plot", FAILING, "--view=near", "--phi=90", "-o", f"a.{kind}").code == 0
    assert (tmp_path / f"a.{kind}").read_bytes().startswith(sign)


def test_a_title_shows_as_typed(run, save):
    assert (
        run("plot", save("dish.txt", with_lines({1: TITLE})), "--view=log", "-o", "a.svg").code == 0
    )
    assert TITLE in [node.text for node in ElementTree.parse("a.svg").iter()]


def test_opposite_half_planes_make_one_trace():
    halves = s1717.Cut(270, [0, 1, 2], [46, 21, 11]), s1717.Cut(90, [0, 1], [46, 20])
    _, lines = drawn(pattern_of(*halves), [])
    assert {name: xy.tolist() for name, xy in lines.items()} == {
        "Co-polar": [[-2, 11], [-1, 21], [0, 46], [0, 46], [1, 20]]
    }


def test_exceeding_peaks_are_marked_and_windows_shaded():
    cut = s1717.Cut(0, [0, 5, 10, 15, 30, 40], [46, -20, 8, -20, -10, -30])
    ax, lines = drawn(pattern_of(cut), ["s580"], view="log")
    assert lines["Peak above an envelope"].tolist() == [[10, 8]]
    assert np.interp(10, *lines["Envelope s580: fail"].T) == pytest.approx(4, abs=1e-3)
    assert (ax.get_xscale(), len(ax.patches)) == ("log", 3)


def test_no_line_crosses_a_gap_and_relative_levels_become_dbi():
    cut = s1717.Cut(0, [0, 1, 2, 98, 99], [0, -3, -9, -40, -41])
    _, lines = drawn(pattern_of(cut), [], max_gain=40)
    np.testing.assert_equal(lines["Co-polar"][:, 1], [40, 37, 31, np.nan, 0, -1])


def test_thinning_loses_no_peak():
    levels = np.random.default_rng(1).normal(-30, 1, 200_000)
    spikes = np.arange(50, len(levels), 1_001)
    levels[spikes] = 0
    kept = thinned(np.linspace(0, 180, len(levels)), levels, 2_000)
    assert len(kept) < 4_010
    assert set(spikes) <= set(kept)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("-o a.jpg", "must end in .png, .svg or .pdf"),
        ("--phi 45 -o a.png", "the cuts are 0 and 90"),
    ],
)
def test_wrong_usage(arguments, cause, run):
    result = run("plot", PASSING, *arguments.split())
    assert (result.code, cause in result.err) == (2, True)


def test_a_doubtful_file_is_not_drawn(run, save, tmp_path):
    assert run("plot", save("dish.txt", with_lines({9: None})), "-o", "a.png").code == 1
    assert not (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    ("package", "command"),
    [
        ("matplotlib", "plot -o a.png"),
        ("jinja2", "report -o a.html"),
        ("openpyxl", "convert -o a.xlsx"),
    ],
)
def test_a_missing_extra_gives_the_command_that_installs_it(
    package, command, run, save, monkeypatch
):
    monkeypatch.setitem(sys.modules, package, None)
    result = run(*command.split(), save("dish.txt", PLAIN))
    assert result.code == 2
    assert f"needs {package}: run `python -m pip install" in result.err
