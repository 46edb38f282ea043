"""Read, check and judge earth-station antenna patterns in the format of ITU-R S.1717.

`__all__` is the public surface. Everything else is private, and may change.
"""

from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "Antenna",
    "Assessment",
    "Cut",
    "CutAssessment",
    "Diagnostic",
    "Error",
    "Pattern",
    "ReadError",
    "Window",
    "__version__",
    "assess",
    "envelope_gain",
    "envelope_names",
    "lint",
    "plot",
    "read",
    "write",
]

if TYPE_CHECKING:
    from s1717.api import (
        Antenna,
        Assessment,
        Cut,
        CutAssessment,
        Diagnostic,
        Error,
        Pattern,
        ReadError,
        Window,
        assess,
        envelope_gain,
        envelope_names,
        lint,
        plot,
        read,
        write,
    )
else:
    # On first use, so that each command imports only what it needs.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 's1717' has no attribute {name!r}")
        from s1717 import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return list(__all__)
