"""A short, seeded run of the fuzzer, and the smallest case of each fault that it has found."""

from itertools import islice

import pytest

from tests import fuzz
from tests.helpers import CORPUS


@pytest.mark.parametrize("target", fuzz.TARGETS)
def test_a_short_run_finds_nothing(target):
    check = fuzz.TARGETS[target][0]
    cases = islice(fuzz.inputs(target, 0), 5 if target == "report" else 60)
    assert {fuzz.finding(check, data) for data in cases} == {None}


@pytest.mark.parametrize("path", sorted((CORPUS / "fuzzed").glob("*")), ids=lambda path: path.name)
def test_a_case_that_once_failed(path):
    assert fuzz.finding(fuzz.TARGETS[path.name.split("-")[0]][0], path.read_bytes()) is None
