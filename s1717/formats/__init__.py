"""The formats that users start from, and those that a pattern can be exported to."""
