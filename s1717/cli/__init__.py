"""The command line. Each command is a module that reads options and calls the library."""

import gc
import io
import os
import sys
from importlib import import_module
from typing import Annotated

import typer

from s1717 import __version__
from s1717.errors import Error
from s1717.output.console import complain, write
from s1717.prose import cause

COMMANDS = ("lint", "assess", "format", "show", "envelope", "plot", "report", "convert", "rule")
_INTERRUPTED = 130


def _show_version(wanted: bool) -> None:
    if wanted:
        write(f"s1717 {__version__}\n")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Check, judge and convert earth-station antenna patterns in the format of ITU-R S.1717.

    Exit codes: 0 clean; 1 an error was found, or a named envelope did not pass; 2 wrong usage, a
    wrong configuration, or a path that cannot be read or written.
    """


def application(first_argument: str) -> typer.Typer:
    """With only the command that was asked for, so that no other is imported."""
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    if first_argument != "--version":
        for name in [first_argument] if first_argument in COMMANDS else COMMANDS:
            app.command(name)(import_module(f"s1717.cli.{name}").command)
    return app


def run() -> int:
    """Run the command in `sys.argv`. No input ends in a traceback."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        app = application("".join(sys.argv[1:2]))
        app(prog_name="s1717")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    except KeyboardInterrupt:
        return _INTERRUPTED
    except (Error, OSError, MemoryError) as error:
        name = getattr(error, "filename", None)
        complain(f"{name}: {cause(error)}" if name else cause(error))
    except Exception as error:
        if os.environ.get("S1717_TRACEBACK"):
            raise
        complain(
            f"a fault in s1717 itself stopped the run ({type(error).__name__}: {error}). Please "
            "report it; S1717_TRACEBACK=1 shows where it happened"
        )
    return 2


def main() -> None:
    # Nothing here multiplies matrices, and idle BLAS threads cost time and address space.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and parse trees make many objects and hardly any garbage.
    gc.set_threshold(50_000)
    code = run()
    gc.freeze()  # spares the interpreter a last collection on its way out
    sys.exit(code)
