"""Showing results: on a terminal, to CI services, as plots and as a report."""
