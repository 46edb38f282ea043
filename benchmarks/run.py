"""Measure s1717 against plain loading of the same numbers, whole process, and print Markdown.

    python benchmarks/run.py [speed] [scaling] [limits]

It needs Linux, and s1717 and pandas installed for the Python that runs it.
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import inputs

REPEATS = 9
S1717 = [str(Path(sys.executable).with_name("s1717"))]
LINT = [*S1717, "lint", "--envelope", "s580"]

# A child's peak memory starts from its parent's, so a small process stands in between.
_METER = """
import os, resource, sys, time
if cap := int(sys.argv[1]):
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
print(time.perf_counter() - start, usage.ru_maxrss * 1024, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    memory: float
    output: str


def python(code):
    return [sys.executable, "-c", code]


def once(command, codes=(0,), cap=0):
    meter = [sys.executable, "-S", "-c", _METER, str(cap), *command]
    result = subprocess.run(meter, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    *output, figures = result.stdout.splitlines()
    seconds, memory, code = map(float, figures.split())
    if code not in codes:
        sys.exit(f"{' '.join(command)} exited with {code:g}:\n{result.stdout}")
    return Cost(seconds, memory, "\n".join(output))


def typical(commands, repeats=REPEATS, prepare=lambda: None, codes=(0,)):
    """The commands take turns, so that a busy spell slows them alike. Each gives its median."""
    rounds = []
    for _ in range(repeats):
        prepare()
        rounds.append([once(command, codes) for command in commands])
    return [sorted(costs)[repeats // 2] for costs in zip(*rounds, strict=True)]


def row(*cells):
    print("|", " | ".join(cells), "|", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|" + "---|" * len(cells))


def speed():
    bodies = inputs.cuts(360, 3601)
    large = inputs.pattern(bodies)
    Path("large.txt").write_text(large)
    Path("commas.txt").write_text(inputs.with_commas_and_tabs(large))
    Path("bare.txt").write_text("".join(bodies))
    Path("small.txt").write_text(inputs.pattern(bodies[:2]))
    bodies = inputs.cuts(4, 1801)
    for folder, text in (("many", inputs.pattern(bodies)), ("many-bare", "".join(bodies))):
        Path(folder).mkdir()
        for number in range(1_000):
            Path(folder, f"{number}.txt").write_text(text)

    loadtxt = "import glob, numpy\nfor name in glob.glob({!r}): numpy.loadtxt(name)"
    pandas = (
        "import glob, pandas\nfor n in glob.glob({!r}): pandas.read_csv(n, sep=' ', header=None)"
    )
    heading("Work", "Seconds", "Baseline", "Ratio", "Must reach", "Aim", "pandas")

    def compare(name, cost, baseline, other, must, aim):
        ratios = (f"{one.seconds / baseline.seconds:.2f}×" for one in (cost, other))
        seconds = (f"{one.seconds:.2f}" for one in (cost, baseline))
        row(name, *seconds, next(ratios), f"{must}×", f"{aim}×", next(ratios))

    base, other, plain, commas, fix = typical(
        [
            *(python(code.format("bare.txt")) for code in (loadtxt, pandas)),
            [*LINT, "large.txt"],
            [*LINT, "commas.txt"],
            [*S1717, "lint", "--fix", "fixed.txt"],
        ],
        prepare=lambda: shutil.copy("commas.txt", "fixed.txt"),
    )
    compare("`lint --envelope s580`, 360 cuts of 3,601 rows", plain, base, other, 2.5, 1)
    compare("The same with decimal commas and tabs", commas, base, other, 2.5, 1)
    compare("`lint --fix` on that file", fix, base, other, 6, 3)
    small = [[*S1717, "lint", "small.txt"], python("import numpy"), python("import pandas")]
    compare("`lint`, two cuts of 3,601 rows", *typical(small, 3 * REPEATS), 2.5, 1.5)
    loops = (python(code.format("many-bare/*")) for code in (loadtxt, pandas))
    many = typical([[*S1717, "lint", "--jobs", "2", "many"], *loops], 5)
    compare("1,000 files of four cuts of 1,801 rows, two cores", *many, 2, 1)

    heading(
        f"Peak memory on the {len(large) / 1e6:.0f} MB file", "MB", "Ratio", "Must reach", "Aim"
    )
    for name, cost, *targets in (
        ("`lint --envelope s580`", plain, "6×", "3×"),
        ("The same with decimal commas and tabs", commas, "6×", "3×"),
        ("`lint --fix` on that file", fix, "6×", "3×"),
        ("`numpy.loadtxt`", base, "", ""),
        ("`pandas.read_csv`", other, "", ""),
    ):
        row(name, f"{cost.memory / 1e6:.0f}", f"{cost.memory / len(large):.1f}×", *targets)


def scaling():
    heading("Ten times the", "From", "Seconds", "Time", "Memory")
    for name, size, make in (
        ("rows of a cut", 60_000, lambda n: inputs.pattern(inputs.cuts(2, n))),
        (
            "rows, with a peak at every other",
            60_000,
            lambda n: inputs.pattern(inputs.cuts(2, n, True)),
        ),
        ("blocks", 1_000, lambda n: inputs.pattern(inputs.cuts(n, 19))),
        ("faults", 3_000, inputs.with_faults),
    ):
        for factor in (1, 10):
            Path(f"{factor}.txt").write_text(make(size * factor))
        one, ten = typical([[*LINT, "1.txt"], [*LINT, "10.txt"]], 3, codes=(0, 1))
        ratios = f"{ten.seconds / one.seconds:.1f}×", f"{ten.memory / one.memory:.1f}×"
        row(name, f"{size:,}", f"{one.seconds:.2f} to {ten.seconds:.2f}", *ratios)


def limits():
    heading(
        "Under a cap of 1 GiB", "`lint --fix`, s", "As a table, s", "Most MB", "Lines of output"
    )
    for name, content in inputs.hostile():
        Path("hostile.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
        costs = [
            once([*S1717, *command.split(), "hostile.txt"], (1, 2), cap=2**30)
            for command in ("lint --fix", "convert --from table -o out.txt")
        ]
        for cost in costs:
            if "not enough memory" in cost.output or "fault in s1717" in cost.output:
                sys.exit(f"{name}: {cost.output}")
        memory = max(cost.memory for cost in costs) / 1e6
        lines = max(len(cost.output.splitlines()) for cost in costs)
        row(name, *(f"{cost.seconds:.1f}" for cost in costs), f"{memory:.0f}", str(lines))


def main():
    parts = {part.__name__: part for part in (speed, scaling, limits)}
    if set(sys.argv[1:]) - parts.keys():
        sys.exit(__doc__)
    versions = f"Python {platform.python_version()}, numpy {inputs.np.__version__}"
    print(f"{len(os.sched_getaffinity(0))} cores, {platform.machine()}, {versions}")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or parts:
            parts[name]()


if __name__ == "__main__":
    main()
