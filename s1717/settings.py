"""The settings for checking one file, wherever they came from."""

from collections.abc import Mapping
from typing import NamedTuple

from s1717.antenna.options import AntennaOptions
from s1717.diagnostics import Severity


class Settings(NamedTuple):
    disabled: frozenset[str] = frozenset()  # rule names
    severities: Mapping[str, Severity] = {}
    strict: bool = False
    unsafe_fixes: bool = False
    encoding: str | None = None
    envelopes: tuple[str, ...] = ()  # built-in names, or paths of masks
    antenna: AntennaOptions = AntennaOptions()
