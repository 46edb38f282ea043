"""Loading `s1717.lark`, once, on first use. Nothing is ever cached at run time."""

import re
import zlib
from functools import cache
from pathlib import Path

import lark

_HERE = Path(__file__).parent


def grammar_text() -> str:
    installed, checkout = _HERE / "s1717.lark", _HERE.parents[1] / "grammar" / "s1717.lark"
    return (installed if installed.is_file() else checkout).read_text(encoding="utf-8")


def build(text: str) -> lark.Lark:
    return lark.Lark(text, start="file", parser="lalr", maybe_placeholders=False)


def tables_name(text: str) -> str:
    """The file in which the package's build left the tables for this grammar and this lark."""
    return f"{zlib.crc32(text.encode()):08x}-lark-{lark.__version__}.lalr"


@cache
def parser() -> lark.Lark:
    text = grammar_text()
    tables = _HERE / tables_name(text)
    if not tables.is_file():
        return build(text)
    with tables.open("rb") as stream:
        return lark.Lark.load(stream)


@cache
def slow_parser() -> lark.Lark:
    """The same grammar without the fast route. It reads every row value by value."""
    # ROWS outranks _BLOCK, so a row before a size line must stay a row here too.
    text = grammar_text().replace("| ROWS ", "").replace("_BLOCK.2:", "_BLOCK.2: /(?!/ ROWS /)/")
    return build(text)


@cache
def terminal(name: str) -> re.Pattern[str]:
    return re.compile(parser().get_terminal(name).pattern.to_regexp())
