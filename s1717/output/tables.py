"""Terminal tables for `assess`. Users' text goes in as `Text`, so it is never read as markup."""

from collections.abc import Iterable, Iterator, Sequence

from rich import box
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from s1717.diagnostics import headline
from s1717.jobs import Report
from s1717.output import figures
from s1717.output.console import shown_path
from s1717.prose import visible
from s1717.sidelobes.results import Assessment, worst_cut

_STYLES = {
    "pass": "bold green",
    "fail": "bold red",
    "inconclusive": "bold yellow",
    "not-applicable": "bold",
}


def table(headings: Iterable[str], left: Sequence[int] = (0,)) -> Table:
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        header = Text(visible(heading))
        result.add_column(header, justify="left" if index in left else "right", overflow="fold")
    return result


def labelled(rows: Iterable[tuple[str, str]]) -> Table:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="bold", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in rows:
        grid.add_row(Text(label), Text(visible(text)))
    return grid


def _verdict(assessment: Assessment) -> Text:
    return Text(assessment.verdict, _STYLES[assessment.verdict])


def one_file(report: Report) -> Iterator[RenderableType]:
    assert report.facts
    yield labelled([("File", report.path), ("Title", report.title), *report.facts.described()])
    yield ""
    overview = table(("Envelope", "Verdict", "Worst excess", "Source"), left=range(4))
    for one in report.assessments:
        name, source = Text(shown_path(one.envelope), "bold"), Text(visible(one.source))
        overview.add_row(name, _verdict(one), figures.worst_place(one), source)
    yield overview
    for one in report.assessments:
        yield ""
        yield Text.assemble((shown_path(one.envelope), "bold"), ": ", _verdict(one))
        lines = [("-", figures.sentence(reason)) for reason in one.reasons]
        lines += [("*", figures.sentence(note)) for note in one.notes]
        yield Padding.indent(labelled(lines), 2)
        cuts, remark = figures.shown_cuts(one)
        if cuts:
            windows = table(figures.WINDOW_HEADINGS, left=(0, 1))
            for row in figures.window_rows(cuts):
                windows.add_row(*row.cells, style="yellow" if row.exceeds else None)
            yield Padding(windows, (1, 0, 0, 2), expand=False)
        if remark:
            yield Text(f"  {remark}")
    yield Text(f"\n{figures.WINDOW_KEY}", "dim")


def many_files(reports: Sequence[Report]) -> Iterator[RenderableType]:
    names = list(dict.fromkeys(one.envelope for report in reports for one in report.assessments))
    overview = table(("File", "GHz", "Diameter", "Gain, dBi", *names), left=(0, *range(2, 99)))
    for report in reports:
        cells = [Text("-") for _ in names]
        for one in report.assessments:
            cut = worst_cut(one) if one.verdict != "not-applicable" else None
            excess = f" {figures.signed(cut.worst_excess_db)}" if cut else ""
            cells[names.index(one.envelope)] = Text.assemble(_verdict(one), excess)
        about = ["", "no verdict", ""]
        if facts := report.facts:
            size = f"{facts.aperture} ({facts.aperture_source})" if facts.aperture else "unknown"
            gain = "unknown" if facts.gain is None else f"{facts.gain:.1f} ({facts.gain_source})"
            about = [f"{facts.frequency_ghz:g}", size, gain]
        overview.add_row(Text(shown_path(report.path)), *about, *cells)
    yield overview
    yield Text("\nThe figure is the worst excess in dB. Assess one file to see its reasons.", "dim")
    for report in reports:
        if report.diagnostics and not report.unread:
            first = report.diagnostics[0]
            yield Text(f"{shown_path(report.path)}:{first.line}: no verdict: {headline(first)}")
