"""All that a file says, without its spelling: what a fix must leave as it was."""

from typing import TypeAlias

from s1717.syntax.ast import Block, Document, Line
from s1717.syntax.source import Source

Values: TypeAlias = list[float | str]


def _values(line: Line | None) -> Values:
    return [f.text if f.value is None else f.value for f in line.fields] if line else []


class BlockContent:
    def __init__(self, block: Block) -> None:
        self.control = _values(block.control)
        self.size = _values(block.size)
        self.table = block.table
        self.bad_rows = [_values(line) for line in block.bad_rows]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, BlockContent)
            and (self.control, self.size) == (other.control, other.size)
            and self.bad_rows == other.bad_rows
            and self.table.tobytes() == other.table.tobytes()
        )


class Content:
    """An unsafe fix announces its change by making it here, on the numbers rather than the text."""

    def __init__(self, source: Source, document: Document, header_as_stored: bool) -> None:
        codec = source.encoding.name if header_as_stored else "utf-8"
        header = " ".join(line.text for line in document.header)
        self.words = header.encode(codec, "surrogateescape").split()
        self.identification = _values(document.identification)
        self.block_count = _values(document.block_count)
        self.stray = [_values(line) for line in document.stray_lines()]
        self.blocks = [BlockContent(block) for block in document.blocks]
        self._by_node = dict(zip(document.blocks, self.blocks, strict=True))

    def of(self, block: Block) -> BlockContent:
        return self._by_node[block]

    def difference(self, other: "Content") -> str | None:
        """The first part in which the two differ."""
        parts = {
            "words": "the header's words",
            "identification": "the identification line",
            "block_count": "the block count",
            "stray": "the text among the numbers",
            "blocks": "the numbers",
        }
        return next((n for k, n in parts.items() if getattr(self, k) != getattr(other, k)), None)
