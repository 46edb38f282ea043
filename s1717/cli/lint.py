"""`s1717 lint`."""

import sys
from collections.abc import Sequence
from enum import StrEnum
from functools import partial
from typing import Annotated

import typer
from typer import Option

from s1717 import jobs as work
from s1717 import parallel
from s1717.cli import options as o
from s1717.errors import Error
from s1717.files import write_atomically
from s1717.output import console, text


class Format(StrEnum):
    full = "full"
    concise = "concise"
    json = "json"
    sarif = "sarif"
    github = "github"
    gitlab = "gitlab"
    junit = "junit"


Rules = list[str] | None


def command(
    context: typer.Context,
    paths: o.Paths = None,
    fix: Annotated[bool, Option("--fix", help="Repair what is safe to repair.")] = False,
    unsafe_fixes: Annotated[
        bool, Option("--unsafe-fixes", help="Let --fix and --diff change counts and move rows.")
    ] = False,
    diff: Annotated[bool, Option("--diff", help="Show the fixes, and write nothing.")] = False,
    select: Annotated[Rules, Option(metavar="RULES", help="Only these rules or groups.")] = None,
    ignore: Annotated[Rules, Option(metavar="RULES", help="Not these rules or groups.")] = None,
    strict: Annotated[bool | None, Option("--strict/--no-strict", help="Fail on warnings.")] = None,
    envelopes: o.Envelopes = None,
    diameter: o.Diameter = None,
    max_gain: o.MaxGain = None,
    gso_plane: o.GsoPlane = None,
    receive: o.Receive = None,
    exclude_angles: o.ExcludeAngles = None,
    spillover: o.Spillover = None,
    allow_percent: o.AllowPercent = None,
    output_format: Annotated[Format, Option(help="How to show the results.")] = Format.full,
    output_file: o.OutputFile = None,
    config: o.Config = None,
    encoding: o.Encoding = None,
    force_exclude: o.ForceExclude = False,
    stdin_filename: o.StdinFilename = "-",
    jobs: o.Jobs = None,
) -> None:
    """Check pattern files, and repair them with --fix."""
    selection = o.select_files(context, paths)
    targets = selection.targets
    o.refuse_to_overwrite(output_file, [target.path for target in targets])
    if diff and (output_file or output_format not in (Format.full, Format.concise)):
        raise Error("--diff prints a diff: leave out --output-format and --output-file")
    job = partial(work.fix, "diff" if diff else "write") if fix or diff else work.lint
    reports = parallel.run(job, targets, jobs)

    # Where standard output carries a file or a diff, the diagnostics go to standard error.
    taken = diff or (fix and any(target.from_stdin for target in targets))
    stream = sys.stderr if taken else sys.stdout
    for report in reports:
        if report.stdout or report.diff:
            console.write(report.stdout or report.diff.encode())
    o.report_problems(reports)
    summary = text.summary(reports, selection.left_out, dry_run=diff)
    results = _results(reports, output_format, summary)
    if output_file:
        write_atomically(output_file, console.plain(results).encode())
        console.write_styled(summary, sys.stderr)
    else:
        console.write_styled(results, stream)
        for note in text.left_out(reports) if output_format is Format.gitlab else ():
            console.complain(note, "note")
    raise typer.Exit(work.exit_code(reports) or int(any(report.diff for report in reports)))


def _results(
    reports: Sequence[work.Report], kind: Format, summary: console.Styled
) -> console.Styled:
    if kind is Format.full:
        return [*text.listing(reports), *text.passes(reports), *summary]
    if kind is Format.concise:
        return [*text.listing(reports, brief=True), *summary]
    if kind is Format.json:
        from s1717.output import json

        return [(json.lint(reports), "")]
    from s1717.output import ci

    return [(getattr(ci, kind)(reports), "")]
