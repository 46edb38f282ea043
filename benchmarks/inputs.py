"""The synthetic files that the benchmarks run on."""

import io

import numpy as np

HEADER = "Synthetic reflector, 1.8 m\nFor a benchmark\nNot a measurement\n200 1 0 14.25\n"


def rows(count, seed=0, noisy=False):
    """One cut that passes S.580: side lobes a degree apart, or with `noisy` at every other row."""
    random = np.random.default_rng(seed)
    theta = np.linspace(0, 180, count)
    top = np.maximum(25 - 25 * np.log10(np.maximum(theta, 0.5)), -15)
    lobes = 20 * np.log10(np.abs(np.cos(np.pi * theta)) + 0.03) + random.normal(0, 0.2, count)
    co = np.where(theta < 1.1, 46.7 - 20 * theta**2, top + lobes)
    if noisy:
        co = np.where(theta < 1.1, co, top - 6 * (np.arange(count) % 2))
    phases = random.uniform(-180, 180, (2, count))
    text = io.StringIO()
    table = np.column_stack([theta, co, phases[0], co - 25 + random.normal(0, 1, count), phases[1]])
    np.savetxt(text, table, fmt=["%.3f" if count < 10_000 else "%.6f"] + ["%.3f"] * 4)
    return text.getvalue()


def cuts(number, count, noisy=False):
    different = [rows(count, seed, noisy) for seed in range(min(number, 12))]
    return [different[index % 12] for index in range(number)]


def pattern(bodies):
    step = 360 / len(bodies) if len(bodies) > 2 else 90
    blocks = (f"{n * step:g}\n{body.count(chr(10))} 5\n{body}" for n, body in enumerate(bodies))
    return f"{HEADER}{len(bodies)}\n{''.join(blocks)}"


def with_commas_and_tabs(text):
    *header, body = text.split("\n", 3)
    return "\n".join([*header, body.replace(".", ",").replace(" ", "\t")])


def with_faults(count):
    """Every tenth row has a letter in a number."""
    lines = rows(10 * count).split("\n")
    lines[5::10] = [line.replace(" ", " O", 1) for line in lines[5::10]]
    return pattern(["\n".join(lines)])


def hostile():
    """Each is refused, or reported, in a few lines."""
    plain = pattern(cuts(1, 5))
    yield "2 MB of random bytes", np.random.default_rng(0).bytes(2_000_000)
    yield "Counts of 10^12", plain.replace("\n1\n0\n5 5", f"\n{10**12}\n0\n{10**12} 5")
    yield "A 40 MB line", plain + "1.5 " * 10_000_000
    yield "A number with a million digits", plain.replace("46.700", "4" * 1_000_000)
    yield "500,000 bad rows", pattern(["".join(f"{n} x{n} 0 0\n" for n in range(500_000))])
    yield "300,000 empty blocks", f"{HEADER}300000\n" + "0\n0 5\n" * 300_000
