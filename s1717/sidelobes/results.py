"""What an assessment gives. An excess is the gain minus the envelope: negative is margin."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from s1717.antenna.facts import Antenna

Verdict: TypeAlias = Literal["pass", "fail", "inconclusive", "not-applicable"]


@dataclass(frozen=True)
class Window:
    """One angular window of S.732, start < theta <= stop. `percent` is None with no samples."""

    start: float
    stop: float
    peaks: int
    exceeding_peaks: int
    method: Literal["count", "width"]
    percent: float | None
    worst_peak_excess_db: float | None
    worst_sample_excess_db: float | None
    allowed_excess_db: float


@dataclass(frozen=True)
class CutAssessment:
    """The figures of one cut. They are None, and there are no windows, if it was not judged."""

    phi: float
    radius: float | None = None
    worst_excess_db: float | None = None
    worst_theta: float | None = None
    windows: tuple[Window, ...] = ()


class Reason(NamedTuple):
    """One thing found. `text` does not name the cut, so that cuts can share it."""

    kind: Literal["breach", "doubt", "skirt", "note"]
    text: str
    cut: int | None = None  # its index in the pattern
    theta: float | None = None
    excess: float = 0.0


@dataclass(frozen=True)
class Assessment:
    """A pattern judged against one envelope.

    `reasons` explain the verdict. `notes` qualify it, and name any angles that were left out.
    """

    envelope: str
    source: str
    verdict: Verdict
    reasons: tuple[str, ...]
    notes: tuple[str, ...]
    antenna: Antenna
    cuts: tuple[CutAssessment, ...]
    cross_polar: bool
    _found: tuple[Reason, ...] = field(default=(), repr=False, compare=False)


def worst_cut(assessment: Assessment) -> CutAssessment | None:
    judged = [cut for cut in assessment.cuts if cut.worst_excess_db is not None]
    return max(judged, key=lambda cut: cut.worst_excess_db or 0.0, default=None)
