"""Finding an envelope by its name, or a mask by its path."""

import os
from pathlib import Path

from s1717.antenna.facts import facts_of
from s1717.antenna.options import AntennaOptions
from s1717.errors import Error
from s1717.files import PathLike, absolute, read_toml
from s1717.prose import cause, listed, suggestion
from s1717.sidelobes.catalogue import CATALOGUE
from s1717.sidelobes.envelope import Envelope


def canonical(name: PathLike, folder: Path = Path()) -> str:
    """A built-in envelope's name, or the path of a mask, taken from `folder`."""
    text = os.fspath(name)
    if isinstance(name, str) and text.lower() in CATALOGUE:
        return text.lower()
    path = folder / text
    if os.path.isfile(path) or path.suffix.lower() in (".toml", ".txt", ".s1717"):  # noqa: PTH113
        return str(absolute(path))
    hint = suggestion(text, CATALOGUE) or f"; use {listed(list(CATALOGUE), 'or', 99)}"
    raise Error(f"unknown envelope `{text}`{hint}")


def find_envelope(name: PathLike) -> Envelope:
    name = canonical(name)
    if name in CATALOGUE:
        return CATALOGUE[name]
    try:
        return _mask(Path(name))
    except (OSError, Error) as error:
        raise Error(f"mask {name}: {cause(error)}") from None


def _mask(path: Path) -> Envelope:
    from s1717.linter import read_pattern
    from s1717.sidelobes import masks

    if path.suffix.lower() == ".toml":
        return masks.mask_from_table(read_toml(path), path.name)
    pattern = read_pattern(path)
    offset = facts_of(pattern, AntennaOptions()).offset
    if offset is None:
        raise Error("its amplitudes are relative, and its header gives no single maximum gain")
    return masks.mask_from_pattern(pattern, offset, path.name)
