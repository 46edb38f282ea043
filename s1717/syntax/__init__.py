"""From bytes to an AST with spans, and from a pattern back to text."""
