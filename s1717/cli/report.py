"""`s1717 report`."""

from functools import partial

import typer

from s1717 import jobs as work
from s1717 import parallel
from s1717.cli import options as o
from s1717.extras import require
from s1717.files import write_atomically
from s1717.output import console, text
from s1717.prose import visible


def command(
    context: typer.Context,
    paths: o.NeededPaths,
    output: o.Output,
    envelopes: o.Envelopes = None,
    diameter: o.Diameter = None,
    max_gain: o.MaxGain = None,
    gso_plane: o.GsoPlane = None,
    receive: o.Receive = None,
    exclude_angles: o.ExcludeAngles = None,
    spillover: o.Spillover = None,
    allow_percent: o.AllowPercent = None,
    config: o.Config = None,
    encoding: o.Encoding = None,
    jobs: o.Jobs = None,
) -> None:
    """Write one self-contained HTML page on a pattern, or an index of many.

    The page is written whatever the verdict. The exit code is that of `lint`.
    """
    o.extension(output, ("html", "htm"))
    require("report")
    from s1717.output import report

    selection = o.select_files(context, paths)
    targets = selection.targets
    o.refuse_to_overwrite(output, [target.path for target in targets])
    entries = parallel.run(partial(report.entry, len(targets) == 1), targets, jobs)
    reports = [entry.report for entry in entries]
    o.report_problems(reports)
    if not all(one.unread for one in reports):
        write_atomically(output, report.page(entries))
        verdicts = reports[0].assessments if len(reports) == 1 else []
        console.write("".join(f"{visible(one.envelope)}: {one.verdict}\n" for one in verdicts))
        console.write_styled(text.summary(reports, selection.left_out))
        console.write(f"Wrote {console.shown_path(output)}.\n")
    raise typer.Exit(work.exit_code(reports, verdicts_count=True))
