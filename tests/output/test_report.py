import hashlib
import html
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import s1717
from tests.helpers import FAILING, PASSING, with_lines

TITLE = r"<script>document.body.remove()</script> $\x$ 1.8 m"
BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)


@pytest.fixture
def page(run, save):
    path = save("dish.txt", with_lines({1: TITLE}, FAILING.read_text()))
    result = run("report", path, "--envelope=s580", "--exclude-angles=100:110", "-o", "a.html")
    assert (result.code, result.out) == (1, "s580: fail\nWrote a.html.\n")
    return Path("a.html").absolute()


def test_what_a_report_holds(page):
    text = page.read_text("utf-8")
    assert re.findall("<h2>(.*)</h2>", text) == [
        "Verdict", "Antenna", "Plots", "Windows and margins", "Diagnostics", "Left out", "Record"
    ]  # fmt: skip
    digest = hashlib.sha256(Path("dish.txt").read_bytes()).hexdigest()
    for part in (digest, f"s1717 {s1717.__version__}", "S.580-6", "from the header", "100 to 110"):
        assert part in text
    assert "<script" not in text
    assert set(re.findall(r'(?:src|href)="(\w+):?', text)) == {"data"}


@pytest.mark.skipif(not BROWSER, reason="no Chromium")
def test_a_real_browser_shows_and_prints_it(page, tmp_path):
    def browse(*flags):
        quiet = "--disable-background-networking --disable-component-update --disable-sync"
        command = [BROWSER, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run"]
        command += [*quiet.split(), f"--user-data-dir={tmp_path / 'profile'}", *flags]
        command += ["--no-sandbox"] * (os.name == "posix" and os.geteuid() == 0)
        return subprocess.run(
            [*command, page.as_uri()], capture_output=True, check=True, timeout=180
        )

    shown = browse("--dump-dom").stdout.decode()
    assert html.unescape(re.search("<h1>(.*)</h1>", shown)[1]) == TITLE
    assert shown.count("<img") == 2
    browse(f"--print-to-pdf={tmp_path / 'a.pdf'}")
    assert 2 <= len(re.findall(rb"/Type /Page\b", (tmp_path / "a.pdf").read_bytes())) <= 5


def test_an_index_has_a_row_for_each_file(run, save):
    broken = save("<b>.txt" if os.name == "posix" else "b.txt", with_lines({9: None}))
    assert run("report", PASSING, FAILING, broken, "--envelope=s580", "-o", "a.html").code == 1
    text = Path("a.html").read_text("utf-8")
    assert re.findall('class="word">(.*?)<', text) == ["pass", "fail", "No verdict"]
    assert "<b>.txt" not in text


@pytest.mark.parametrize(
    "content", [with_lines({9: "0.5 NaN 0 0 0"}), ""], ids=["doubtful", "empty"]
)
def test_a_report_on_a_broken_file_has_no_verdict(content, run, save):
    assert run("report", save("dish.txt", content), "-o", "a.html").code == 1
    text = Path("a.html").read_text("utf-8")
    assert ("No verdict" in text, "error[" in text, "<img" in text) == (True, True, False)
