"""`s1717 show`."""

import typer

from s1717.cli import inputs
from s1717.cli import options as o
from s1717.output import console


def command(
    context: typer.Context,
    path: o.OnePath,
    diameter: o.Diameter = None,
    max_gain: o.MaxGain = None,
    config: o.Config = None,
    encoding: o.Encoding = None,
) -> None:
    """Show the header, and each cut's range, gain, beamwidth and first side lobe."""
    from s1717.output.overview import overview

    target = inputs.one_file(path, context.params)
    subject = inputs.certain(target)
    console.write_rich(overview(target.path, subject.pattern, subject.facts))
