"""Against the Recommendation's tables, a measured cut, and an independent implementation."""

import csv
import json
from dataclasses import asdict

import numpy as np
import pytest

import s1717
from tests.helpers import SHARED, WAVELENGTH_AT_1_GHZ, needs_shared, numbers_of, plain_read

pytestmark = needs_shared
PATTERNS = SHARED / "patterns"
TABLES = ["table1-english.txt", "table1-spanish.txt", "table2.txt"]
SYNTHETIC = [
    f"synthetic-{name}.txt" for name in ("pass", "fail-count", "fail-excess", "fail-width")
]


def printed(name):
    return plain_read((PATTERNS / name).read_text("utf-8").replace("–", "-").replace(",", "."))


@pytest.mark.parametrize("name", TABLES)
def test_the_tables_read_to_the_printed_values(name):
    assert numbers_of(s1717.read(PATTERNS / name)) == printed(name)
    found = s1717.lint(PATTERNS / name)
    assert [one.rule for one in found if one.severity == "error"] == ["title-too-long"]


@pytest.mark.parametrize("name", TABLES)
def test_the_tables_come_out_of_a_fix_plain_and_free_of_errors(name, run, save):
    path = save(name, (PATTERNS / name).read_bytes())
    assert run("lint", "--fix", "--strict", path).code == 0
    assert plain_read(path.read_text("utf-8")) == printed(name)
    words = [
        " ".join(p.read_text("utf-8").split("\n")[:3]).split() for p in (path, PATTERNS / name)
    ]
    assert words[0] == words[1]


@pytest.mark.parametrize("name", ["dce73.txt", *SYNTHETIC])
def test_correct_files_have_no_error_and_no_warning(name):
    assert {one.severity for one in s1717.lint(PATTERNS / name)} <= {"note"}


def test_envelope_values():
    with (SHARED / "reference" / "envelope-values.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 200
    for row in rows:
        diameter = float(row["d_over_lambda"]) * WAVELENGTH_AT_1_GHZ / 12
        gain = s1717.envelope_gain(
            row["envelope"], float(row["angle"]), diameter=diameter, frequency_ghz=12
        )
        assert gain == pytest.approx(float(row["gain_dbi"] or "nan"), abs=1e-4, nan_ok=True), row


@pytest.mark.parametrize("name", ["dce73.txt", *SYNTHETIC])
def test_window_figures(name):
    expected = json.loads((SHARED / "reference" / "s580-windows.json").read_text())[name]
    result = s1717.assess(s1717.read(PATTERNS / name), "s580")
    assert result.verdict == expected["verdict"]
    assert [f"{cut.phi:g}" for cut in result.cuts] == list(expected["cuts"])
    for cut, windows in zip(result.cuts, expected["cuts"].values(), strict=True):
        for found, window in zip(cut.windows, windows, strict=True):
            assert {key: asdict(found)[key] for key in window} == pytest.approx(window, abs=1e-3)


def test_the_measured_cut_fails_bo1213():
    result = s1717.assess(s1717.read(PATTERNS / "dce73.txt"), "bo1213")
    (cut,) = result.cuts
    assert (result.verdict, cut.worst_theta) == ("fail", 36)
    assert cut.worst_excess_db == pytest.approx(4.5)


def converted(run, path, *options):
    result = run("convert", path, "-o", "out.txt", "--force", *options)
    assert result.code == 0, result.text
    assert not [one for one in s1717.lint("out.txt") if one.severity == "error"]
    return s1717.read("out.txt")


@pytest.mark.parametrize(("number", "peak"), [(1, 39.281), (2, 40.865), (3, 42.204)])
def test_one_dish_in_three_bases_is_one_pattern(number, peak, run):
    options = f"--set {number} --frequency {8 + 2 * number} --polarization horizontal".split()
    fields = []
    for basis in ("ludwig3", "thetaphi", "circular"):
        pattern = converted(run, SHARED / "imports" / f"grasp_offset1m_{basis}.cut", *options)
        assert [cut.phi for cut in pattern.cuts] == [0, 45, 90, 180, 225, 270]
        table = np.array([rows for _, rows in numbers_of(pattern)])
        assert table[..., 1].max() == pytest.approx(peak, abs=5e-4)
        fields.append(10 ** (table[..., 1::2] / 20) * np.exp(1j * np.radians(table[..., 2::2])))
    for other in fields[1:]:
        np.testing.assert_allclose(other, fields[0], rtol=1e-6, atol=1e-6)


def test_a_full_circle_folds(run):
    path = SHARED / "imports" / "grasp_dish_full_circle.cut"
    cuts = converted(run, path, "--frequency", 10, "--polarization", "horizontal").cuts
    assert [(cut.phi, len(cut.theta), cut.theta[0]) for cut in cuts] == [
        (0, 1801, 0),
        (180, 1801, 0),
    ]
    assert cuts[0].co_amplitude[0] == pytest.approx(40.04, abs=0.005)


def test_a_messy_measurement_names_each_row_and_the_way_out(run):
    path = SHARED / "imports" / "eiscat_uhf_measured.txt"
    text = run("convert", path, "-o", "out.txt").text
    for part in ("line 1:", "lines 12, 45", "line 101", "line 102", "--frequency", "--max-gain"):
        assert part in text
    way_out = ["--skip-bad-rows", "--duplicates"]
    assert all(option in text for option in way_out)
    pattern = converted(run, path, "--frequency", "930MHz", "--max-gain", 48.1, *way_out, "highest")
    assert max(cut.co_amplitude.max() for cut in pattern.cuts) == 48.1


def test_a_field_without_its_power_asks_for_the_gain(run):
    path = SHARED / "imports" / "hfss_single_cut.ffd"
    text = run("convert", path, "-o", "out.txt").err
    assert all(option in text for option in ("--max-gain", "--frequency", "--polarization"))
    pattern = converted(run, path, "--frequency", 2, "--max-gain", 5, "--polarization", "left")
    assert [(cut.phi, len(cut.theta)) for cut in pattern.cuts] == [(0, 91), (180, 91)]


def test_a_measured_table_gives_the_filed_pattern(run):
    options = ("--frequency", 11.725, "--max-gain", 35.6)
    (cut,) = converted(run, PATTERNS / "dce73-phi0.csv", *options).cuts
    (filed,) = s1717.read(PATTERNS / "dce73.txt").cuts
    assert cut.theta.tolist() == filed.theta.tolist()
    np.testing.assert_allclose(cut.co_amplitude, filed.co_amplitude + 35.6, atol=1e-9)
