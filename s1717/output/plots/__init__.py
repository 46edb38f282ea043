"""Plots. `scene` says what is shown, `drawing` fills one pair of axes, and `sheet` makes a page."""
