"""The arguments and options that commands share."""

from __future__ import annotations

import functools
from collections.abc import Callable, Sequence
from typing import Any

import click

from mfncli.cli.console import complain
from mfncli.cli.output import Output, check_target
from mfncli.errors import InputError, quoted
from mfncli.formats import registry as formats
from mfncli.formats.loading import load_over
from mfncli.located import Place, text_at
from mfncli.rendering import FORMATS

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


def together(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda f, add: add(f), decorators[::-1], command)


def given(options: dict[str, Any]) -> dict[str, Any]:
    """The options that the user set, so that the library's defaults stand for the rest."""
    return {key: value for key, value in options.items() if value is not None and value != ()}


def located(ctx: click.Context, option: click.Parameter, value: Any) -> Any:
    """Make an option's text name the option in any error about it."""
    place = Place(None, option.opts[-1])
    if isinstance(value, tuple):
        return [text_at(item, place) for item in value] or None
    return None if value is None else text_at(value, place)


def _columns(
    ctx: click.Context, option: click.Parameter, pairs: tuple[str, ...]
) -> dict[str, str] | None:
    place = Place(None, "--column")
    columns: dict[str, str] = {}
    for pair in pairs:
        field, equals, header = pair.partition("=")
        if not equals or field.strip() in columns:
            raise InputError(f"give each field once, as FIELD=HEADER, not {quoted(pair)}", place)
        columns[text_at(field.strip(), place)] = header.strip()
    return columns or None


def text_option(*names: str, **settings: Any) -> Decorator:
    """An option that the library reads and checks."""
    return click.option(*names, callback=located, **settings)


def file_option(*names: str, help: str) -> Decorator:
    return click.option(*names, type=click.Path(readable=False), metavar="FILE", help=help)


NORMALIZE = click.option(
    "--normalize", is_flag=True, help="Rescale probabilities that don't add up to 1."
)

_READING: dict[str, Decorator] = {
    "source": text_option(
        "--source", multiple=True, metavar="NODE", help="Where flow starts. May be repeated."
    ),
    "sink": text_option(
        "--sink", multiple=True, metavar="NODE", help="Where flow ends. May be repeated."
    ),
    "states": text_option(
        "--states",
        metavar="P0,P1,...",
        help="The distribution of edges that have none, as 0.1,0.2,0.7 or as 0:0.1,40:0.9.",
    ),
    "availability": text_option(
        "--availability", metavar="P", help="For edges that have only a capacity."
    ),
    "directed": click.option(
        "--directed/--undirected", default=None, help="For edges that don't say."
    ),
    "normalize": NORMALIZE,
    "input_format": click.option(
        "--input-format",
        type=click.Choice(list(formats.FORMATS), case_sensitive=False),
        metavar="FORMAT",
        help=f"One of {', '.join(formats.FORMATS)}. By default, what the file looks like.",
    ),
    "columns": click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="FIELD=HEADER",
        help="The file's own name for a field. May be repeated.",
    ),
    "sheet": text_option("--sheet", metavar="NAME", help="A workbook's sheet."),
    "decimal": click.option(
        "--decimal",
        type=click.Choice(["point", "comma"], case_sensitive=False),
        help="A table's decimal mark, for cells such as 1,000.",
    ),
}


def reads_network(*, needs_probabilities: bool = True) -> Decorator:
    """Take NET and the options for reading it, and pass the command a `network`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_network(net: str, **options: Any) -> None:
            overrides = given({key: options.pop(key) for key in _READING})
            network = load_over({}, net, overrides, needs_probabilities=needs_probabilities)
            for warning in network.warnings:
                complain("warning", warning)
            command(network=network, **options)

        net = click.argument("net", type=click.Path(allow_dash=True, readable=False))
        return together(net, *_READING.values())(with_network)

    return decorate


def writes(choices: Sequence[str], format_help: str) -> Decorator:
    """Take -o and --format, and pass the command an `output`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_output(path: str | None, format: str | None = None, **options: Any) -> None:
            path = None if path == "-" else path
            check_target(path, [click.get_current_context().params.get("net")])
            command(output=Output(path, format), **options)

        choice = click.Choice(choices, case_sensitive=False)
        return together(
            *([click.option("--format", type=choice, help=format_help)] if choices else []),
            file_option("-o", "--output", "path", help="Write here instead of standard output."),
        )(with_output)

    return decorate


writes_report = writes(list(FORMATS), "By default a table, or what the name after -o implies.")

THREADS = text_option("--threads", metavar="N", help="By default, all that the machine has.")
PLOT = file_option("--plot", help="Also draw it, as PNG, SVG or PDF.")


def limit(help: str) -> Decorator:
    return click.option("--limit", type=click.IntRange(0, 2**62), metavar="N", help=help)


def limits_run(time_help: str) -> Decorator:
    return together(
        THREADS,
        text_option("--time-limit", metavar="SECONDS", help=f"{time_help}; 0 for none."),
        text_option(
            "--memory-limit", metavar="SIZE", help="Such as 2G. By default half of the machine's."
        ),
    )


samples = together(
    text_option("--seed", metavar="N", help="For sampling. By default 0."),
    text_option("--samples", metavar="N", help="Stop sampling after this many."),
    text_option("--confidence", metavar="P", help="Of sampled intervals. By default 0.99."),
)
