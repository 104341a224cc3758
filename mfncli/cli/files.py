"""The commands that give files: `convert`, `example` and `schema`."""

from __future__ import annotations

import json
from pathlib import Path

import click

import mfncli
from mfncli.analyses import schemas
from mfncli.cli import options
from mfncli.cli.console import complain
from mfncli.cli.output import Output
from mfncli.errors import InputError
from mfncli.formats import registry, writing
from mfncli.located import Place
from mfncli.model.measure_warnings import left_out_warnings


@click.command()
@options.reads_network()
@options.writes(writing.FORMATS, "By default YAML, or what the name after -o implies.")
def convert(network: mfncli.Network, output: Output) -> None:
    """Write any network as a YAML or JSON network file."""
    extension = Path(output.path or "").suffix.lower()
    for name, known in registry.FORMATS.items():
        if extension in known.extensions and name not in writing.FORMATS:
            raise InputError(f"convert writes YAML or JSON, not {name}", Place(output.path, None))
    for warning in left_out_warnings(network):
        complain("warning", warning)
    output.write([mfncli.dumps(network, output.format or writing.format_for(output.path or ""))])


def _example_names(ctx: click.Context, argument: click.Parameter, start: str) -> list[str]:
    return [name for name in mfncli.example_names() if name.startswith(start)]


@click.command()
@click.argument("name", required=False, shell_complete=_example_names)
@options.writes([], "")
def example(name: str | None, output: Output) -> None:
    """Print a commented file to start from.

    Without NAME, list the examples.
    """
    if name is not None:
        output.write([mfncli.example(name)])
        return
    summaries = {name: mfncli.example(name).splitlines()[0] for name in mfncli.example_names()}
    output.write(f"{name:12}{summary.lstrip('# ')}\n" for name, summary in summaries.items())


@click.command()
@click.argument("kind", type=click.Choice(schemas.KINDS))
@options.writes([], "")
def schema(kind: str, output: Output) -> None:
    """Print the JSON Schema of a network or suite file."""
    output.write([json.dumps(mfncli.schema(kind), indent=2) + "\n"])
