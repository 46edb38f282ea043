"""From signed sweeps to half-planes: recentring, folding, and directions that are given twice."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from s1717.formats.request import Request
from s1717.formats.sweeps import Sweep, field_of
from s1717.pattern import Flags, Floats, Indices
from s1717.prose import counted, decibels, figure, listed

_DESCRIBED = 10
_NEGLIGIBLE = 1e-6  # of the peak's field: numerical noise
_ROUNDING = 2e-3  # of a field that a solver printed twice


class Samples(NamedTuple):
    """One polarization. `sweep` and `row` say where each sample came from."""

    phi: Floats
    theta: Floats
    level: Floats
    phase: Floats
    sweep: Indices
    row: Indices

    def take(self, chosen: Indices | Flags) -> "Samples":
        return Samples(*(column[chosen] for column in self))  # type: ignore[arg-type]


def _exact(angles: Floats) -> Floats:
    return np.round(angles, 10) + 0.0


def within_a_turn(sweep: Sweep, request: Request) -> Sweep:
    """Without rows whose angle is none, such as a sentinel at -1000."""
    bad = ~((np.abs(sweep.theta) <= 360) & (np.abs(sweep.phi) <= 720))
    if not bad.any():
        return sweep
    problems = [
        f"{sweep.place(row)}: the angle {figure(max(sweep.theta[row], sweep.phi[row], key=abs))} "
        "is more than a turn"
        for row in np.flatnonzero(bad)[:_DESCRIBED].tolist()
    ]
    request.bad_rows(problems, int(bad.sum()))
    kept = np.flatnonzero(~bad)
    return sweep._replace(
        phi=sweep.phi[kept],
        theta=sweep.theta[kept],
        level=sweep.level[kept],
        phase=None if sweep.phase is None else sweep.phase[kept],
        place=lambda row: sweep.place(int(kept[row])),
    )


def _signed(sweep: Sweep) -> tuple[Floats, Floats]:
    """The plane, 0 to 180, and the angle within it, which is negative on its far side."""
    phi = _exact(sweep.phi % 360) % 360
    return _exact(phi % 180), np.where(phi >= 180, -sweep.theta, sweep.theta)


def recentred(sweeps: Sequence[Sweep], request: Request) -> list[Sweep]:
    """Each plane's co-polar peak moves to theta 0, and takes the plane's other sweeps with it."""
    co = [sweep for sweep in sweeps if not sweep.cross_polar]
    planes, angles = map(np.concatenate, zip(*map(_signed, co), strict=True))
    levels = np.concatenate([sweep.level for sweep in co])
    order = np.lexsort((-levels, planes))
    known, starts = np.unique(planes[order], return_index=True)
    peaks = []
    for rows in np.split(order, starts[1:]):
        tops = angles[rows[levels[rows] == levels[rows[0]]]]
        tops = np.unique(_exact((tops - tops[0] + 180) % 360 - 180 + tops[0]))
        middle = float(tops[(len(tops) - 1) // 2])  # of a flat top
        peaks.append(round((middle + 180) % 360 - 180, 10))
    moved = [
        f"{figure(a)} in the plane phi = {figure(p)}" for p, a in zip(known, peaks, strict=True)
    ]
    request.log.notes.append(f"recentred on the peak, which was at {listed(moved, limit=4)}")

    result = []
    for sweep in sweeps:
        plane, angle = _signed(sweep)
        theta = _exact(angle - np.interp(plane, known, peaks))
        theta = np.where(np.abs(theta) > 180, _exact((theta + 180) % 360 - 180), theta)
        result.append(sweep._replace(phi=plane, theta=theta))
    return result


def folded(sweep: Sweep, elevation: float | None) -> Sweep:
    """(-theta, phi) is (theta, phi + 180). The 360 of a full turn is the far side's theta 0."""
    size = np.abs(sweep.theta)
    far_side = (sweep.theta < 0) ^ (size > 180)
    theta = _exact(np.where(size > 180, 360 - size, size))
    if elevation is not None and sweep.azimuth:
        half = np.sin(np.radians(theta) / 2) * np.cos(np.radians(elevation))
        theta = np.round(np.degrees(2 * np.arcsin(half)), 9)
    return sweep._replace(phi=_exact((sweep.phi + 180 * far_side) % 360) % 360, theta=theta)


def _opposite(phi: Floats) -> Floats:
    return _exact((phi + 180) % 360)


def merged(sweeps: Sequence[Sweep], request: Request, simulated: bool) -> Samples:
    """Folded sweeps of one polarization, in order, with each direction once."""
    samples = Samples(
        np.concatenate([sweep.phi for sweep in sweeps]),
        np.concatenate([sweep.theta for sweep in sweeps]),
        np.concatenate([sweep.level for sweep in sweeps]),
        np.concatenate([np.zeros(len(s.level)) if s.phase is None else s.phase for s in sweeps]),
        np.concatenate([np.full(len(sweep.level), at) for at, sweep in enumerate(sweeps)]),
        np.concatenate([np.arange(len(sweep.level)) for sweep in sweeps]),
    )
    # A sample on the axis makes no half-plane of its own where the opposite one can hold it.
    pole = (samples.theta == 0) | (samples.theta == 180)
    halves = np.unique(samples.phi[~pole])
    alone = pole & ~np.isin(samples.phi, halves) & np.isin(_opposite(samples.phi), halves)
    samples = samples._replace(phi=np.where(alone, _opposite(samples.phi), samples.phi))
    return _with_both_poles(_without_repeats(samples, sweeps, request, simulated))


def _step(sweep: Sweep) -> float:
    steps = np.diff(np.unique(sweep.theta))
    return float(f"{np.median(steps):.2g}") if len(steps) else 360.0


def _without_repeats(
    samples: Samples, sweeps: Sequence[Sweep], request: Request, simulated: bool
) -> Samples:
    steps = np.array([_step(sweep) for sweep in sweeps])[samples.sweep]
    position = np.arange(len(steps))
    preference = {None: steps, "first": position, "last": -position, "highest": -samples.level}
    order = np.lexsort((preference[request.duplicates], samples.theta, samples.phi))
    samples, steps = samples.take(order), steps[order]
    first = np.append(True, (np.diff(samples.phi) != 0) | (np.diff(samples.theta) != 0))
    lost = np.flatnonzero(~first)
    kept = np.maximum.accumulate(np.where(first, position, 0))[lost]

    fields = field_of(samples.level - samples.level.max(), samples.phase)
    slack = _NEGLIGIBLE + _ROUNDING * np.abs(fields[kept]) if simulated else 0.0
    differ = np.abs(fields[lost] - fields[kept]) > slack + 1e-12 * np.abs(fields[kept])
    reach = np.array([sweep.theta.max() for sweep in sweeps])[samples.sweep]
    finer = differ & (steps[kept] < steps[lost]) & (reach[kept] < reach[lost])
    finer &= request.duplicates is None
    log = request.log

    def described(among: Flags) -> list[str]:
        lines = []
        for one, other in zip(kept[among][:_DESCRIBED], lost[among][:_DESCRIBED], strict=True):
            places = [sweeps[samples.sweep[i]].place(int(samples.row[i])) for i in (one, other)]
            given = [samples.level[i] - sweeps[samples.sweep[i]].offset for i in (one, other)]
            values = [f"{figure(round(level, 9))} dB" for level in given]
            if values[0] == values[1]:
                values = [f"a phase of {figure(samples.phase[i])}" for i in (one, other)]
            lines.append(
                f"theta {figure(samples.theta[one])} in phi {figure(samples.phi[one])} has "
                f"{values[0]} ({places[0]}) and {values[1]} ({places[1]})"
            )
        return lines + [f"and {among.sum() - _DESCRIBED:,} more"] * int(among.sum() > _DESCRIBED)

    if same := int((~differ).sum()):
        log.notes.append(f"merged {counted(same, 'repeat')} of a direction, with equal values")
    if finer.any():
        most = decibels(float(np.abs(samples.level[lost] - samples.level[kept])[finer].max()))
        log.warnings.append(
            f"where a fine and a coarse sweep share an angle ({finer.sum():,} of them), the fine "
            f"one is kept; they differ by up to {most}; if they are two planes, see --columns"
        )
    if (rest := differ & ~finer).any() and request.duplicates:
        log.warnings.append("\n".join([f"kept the {request.duplicates} where", *described(rest)]))
    elif rest.any():
        advice = "correct the wrong row, or keep one with --duplicates first, last or highest"
        if (samples.sweep[kept] != samples.sweep[lost])[rest].all():
            advice += "; if these are two planes or polarizations, say so with --columns"
        log.faults.append("\n".join([*described(rest), advice]))
    return samples.take(first)


def _with_both_poles(samples: Samples) -> Samples:
    """Theta 0 lies in both halves of a plane, and so does 180 if the other half runs up to it."""
    halves, starts = np.unique(samples.phi, return_index=True)
    ends = np.append(starts[1:], len(samples.phi)) - 1
    rows = dict(zip(halves.tolist(), zip(starts.tolist(), ends.tolist(), strict=True), strict=True))
    theta, copies = samples.theta, {}
    for (phi, (start, end)), other in zip(rows.items(), _opposite(halves).tolist(), strict=True):
        if other not in rows:
            continue
        if theta[start] > 0 and theta[rows[other][0]] == 0:
            copies[rows[other][0]] = phi
        near = end > start and 0 < 180 - theta[end] <= 1.5 * (theta[end] - theta[end - 1])
        if near and theta[rows[other][1]] == 180:
            copies[rows[other][1]] = phi
    grown = samples.take(np.append(np.arange(len(theta)), list(copies)).astype(np.intp))
    grown.phi[len(theta) :] = list(copies.values())
    return grown.take(np.lexsort((grown.theta, grown.phi)))
