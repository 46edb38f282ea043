"""The options that several commands share."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer import Option

from s1717 import discovery, linter
from s1717.config import Resolver
from s1717.errors import Error
from s1717.files import same_file
from s1717.jobs import Report, exit_code, file_of, reported
from s1717.output import text
from s1717.output.console import complain, write_styled
from s1717.prose import listed
from s1717.rules.subject import Subject

Paths = Annotated[
    list[str] | None,
    typer.Argument(metavar="[PATH]...", help="Files, folders, or - for standard input. Default: ."),
]
NeededPaths = Annotated[list[str], typer.Argument(metavar="PATH...", help="Files or folders.")]
OnePath = Annotated[str, typer.Argument(metavar="PATH", help="A pattern file, or -.")]

Envelopes = Annotated[
    list[str] | None,
    Option("--envelope", metavar="NAME", help="An envelope, or a mask's file. Repeatable."),
]
Diameter = Annotated[
    str | None,
    Option(metavar="SIZE", help="The dish: 1.8, 180cm, or 0.7x0.5 (along the arc first)."),
]
MaxGain = Annotated[str | None, Option(metavar="DBI", help="The peak gain of relative levels.")]
GsoPlane = Annotated[str | None, Option(metavar="PHI", help="The plane of the geostationary arc.")]
Receive = Annotated[
    bool | None, Option("--receive/--no-receive", help="The antenna only receives.")
]
ExcludeAngles = Annotated[
    list[str] | None, Option(metavar="A:B", help="Discard spoilt samples. Repeatable.")
]
Spillover = Annotated[
    list[str] | None, Option(metavar="A:B", help="Where the feed spills over. Repeatable.")
]
AllowPercent = Annotated[
    str | None, Option(metavar="P", help="Judge by S.732, allowing P % of the peaks to exceed.")
]
Config = Annotated[str | None, Option(metavar="FILE", help="Use this configuration for all files.")]
Encoding = Annotated[
    str | None, Option(metavar="NAME", help="The code page of files that are not UTF-8 or UTF-16.")
]
ForceExclude = Annotated[
    bool, Option("--force-exclude", help="Treat named files as if found in a folder. For hooks.")
]
Jobs = Annotated[
    int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes. Default: all cores.")
]
StdinFilename = Annotated[
    str, Option(metavar="PATH", show_default=False, help="The name for standard input.")
]
Output = Annotated[str, Option("--output", "-o", metavar="OUT", help="The file to write.")]
OutputFile = Annotated[str | None, Option(metavar="FILE", help="Write the results here.")]


def select_files(context: typer.Context, paths: Sequence[str] | None) -> discovery.Selection:
    """The files that a command's paths stand for, each with its settings."""
    flags: dict[str, Any] = {}
    for key, value in context.params.items():
        if isinstance(value, list | tuple) and key not in ("phi", "view"):
            commas = key in ("select", "ignore")
            value = [
                one.strip() for item in value for one in (item.split(",") if commas else [item])
            ]
            value = list(filter(None, value)) or None
        flags[key] = value
    force = bool(flags.get("force_exclude"))
    resolver = Resolver(flags, flags.get("config"))
    name = flags.get("stdin_filename", discovery.STDIN)
    selection = discovery.discover(paths or ["."], resolver, force, name)
    if not (force and paths):
        selection.require_some()
    return selection


def one_file(context: typer.Context, path: str) -> discovery.Target:
    first, *more = select_files(context, [path]).targets
    if more:
        raise Error(f"{path} holds {len(more) + 1} patterns, and this command takes one")
    return first


def refuse_to_overwrite(output: str | None, inputs: Sequence[str]) -> None:
    if output and any(same_file(output, path) for path in inputs):
        raise Error(f"{output} is also an input, and would be lost: name another output")


def extension(output: str, allowed: Sequence[str]) -> str:
    found = output.rpartition(".")[2].lower()
    if found not in allowed:
        raise Error(f"{output} must end in {listed([f'.{one}' for one in allowed], 'or')}")
    return found


def report_problems(reports: Sequence[Report]) -> None:
    for report in reports:
        if report.problem:
            complain(f"{report.path}: {report.problem}".replace("\n", "\\n"))


def certain(target: discovery.Target) -> Subject:
    """A file with no doubtful number. Otherwise its errors are shown, and the command ends."""
    loaded: list[Subject] = []

    def load() -> Report:
        loaded.append(linter.load(file_of(target), target.settings))
        return Report(target, linter.doubts(loaded[0]))

    report = reported(target, load)
    if report.diagnostics:
        report_problems([report])
        write_styled(text.listing([report]))
        raise typer.Exit(exit_code([report]) or 1)
    return loaded[0]
