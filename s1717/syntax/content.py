"""All that a file says, without its spelling: what a fix must leave as it was."""

from typing import TypeAlias

from s1717.syntax.ast import Block, Document, Line
from s1717.syntax.source import Source

Values: TypeAlias = list[float | bytes]


def _values(line: Line | None, codec: str) -> Values:
    fields = line.fields if line else []
    return [f.text.encode(codec, "surrogateescape") if f.value is None else f.value for f in fields]


class BlockContent:
    def __init__(self, block: Block, codec: str) -> None:
        self.control = _values(block.control, codec)
        self.size = _values(block.size, codec)
        self.table = block.table
        self.bad_rows = [_values(line, codec) for line in block.bad_rows]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, BlockContent)
            and (self.control, self.size) == (other.control, other.size)
            and self.bad_rows == other.bad_rows
            and self.table.tobytes() == other.table.tobytes()
        )


class Content:
    """An unsafe fix announces its change by making it here, on the numbers rather than the text."""

    def __init__(self, source: Source, document: Document, text_as_stored: bool) -> None:
        codec = source.encoding.name if text_as_stored else "utf-8"
        header = " ".join(line.text for line in document.header)
        self.words = header.encode(codec, "surrogateescape").split()
        self.identification = _values(document.identification, codec)
        self.block_count = _values(document.block_count, codec)
        self.stray = [_values(line, codec) for line in document.stray_lines()]
        self.blocks = [BlockContent(block, codec) for block in document.blocks]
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
