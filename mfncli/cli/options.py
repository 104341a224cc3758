"""The arguments and options that commands share."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import click

from mfncli.analyses.request import OPTIONS
from mfncli.cli.console import complain
from mfncli.cli.output import Output, check_target, input_files
from mfncli.errors import InputError, quoted
from mfncli.formats import registry
from mfncli.formats.loading import load_over
from mfncli.located import Place, text_at
from mfncli.methods.registry import methods_for
from mfncli.model.constraints import Constraints
from mfncli.model.levels import comma_warnings
from mfncli.model.measure_warnings import limit_warnings
from mfncli.model.network import SO_R_IS_ZERO
from mfncli.model.options import checked, options_of
from mfncli.model.question import Topic
from mfncli.model.terminals import ALL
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


def _demands(ctx: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> Any:
    demands = located(ctx, option, texts)
    for warning in comma_warnings(demands or ()):
        complain("warning", warning)
    return demands


def _one_limit(ctx: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> Any:
    """Since -d may be repeated, a user may expect an answer for each."""
    if len(set(texts)) > 1:
        raise InputError(f"give {option.opts[-1]} once; to compare several values, use a suite")
    return located(ctx, option, texts[0] if texts else None)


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


def _terminals(meaning: str) -> Decorator:
    return together(
        click.option(
            "--terminal",
            "terminals",
            multiple=True,
            callback=located,
            metavar="NODE",
            help=f"{meaning} Repeat it.",
        ),
        click.option("--all-terminals", is_flag=True, help="Make every node a terminal."),
    )


_READING: dict[str, Decorator] = {
    "source": text_option(
        "--source", multiple=True, metavar="NODE", help="Where flow starts. May be repeated."
    ),
    "sink": text_option(
        "--sink", multiple=True, metavar="NODE", help="Where flow ends. May be repeated."
    ),
    "terminals": _terminals("In place of source and sink: F is the least flow between any two."),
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
        type=click.Choice(list(registry.FORMATS), case_sensitive=False),
        metavar="FORMAT",
        help=f"One of {', '.join(registry.FORMATS)}. By default, what the file looks like.",
    ),
    "columns": click.option(
        "--column",
        "columns",
        multiple=True,
        callback=_columns,
        metavar="FIELD=HEADER",
        help="The file's own name for a field, or its column's number. May be repeated.",
    ),
    "nodes": file_option("--nodes", help="A table of nodes: node, demand, ..."),
    "supplies": file_option("--supplies", help="A table of supplies: node, capacity, ..."),
    "risks": file_option("--risks", help="A table of risks: name, probability, hits."),
    "commodities": file_option(
        "--commodities", help="In place of source and sink, a table: source, sink, demand, ..."
    ),
    "node_names": text_option(
        "--node-names", metavar="ATTRIBUTE", help="Name a graph file's nodes by this, not by id."
    ),
    "sheet": text_option("--sheet", metavar="NAME", help="A workbook's sheet."),
    "decimal": click.option(
        "--decimal",
        type=click.Choice(["point", "comma"], case_sensitive=False),
        help="A table's decimal mark, for cells such as 1,000.",
    ),
}
_NOT_FOR_PAIRS = ("source", "sink", "supplies", "commodities")
_READING_PAIRS = {
    **{key: flag for key, flag in _READING.items() if key not in _NOT_FOR_PAIRS},
    "terminals": _terminals("A node to pair. By default the file's terminals, or else all."),
}


def reads_network(*, needs_probabilities: bool = True, for_pairs: bool = False) -> Decorator:
    """Take NET and the options for reading it, and pass the command a `network`."""
    flags = _READING_PAIRS if for_pairs else _READING

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_network(net: str, **options: Any) -> None:
            overrides = given({key: options.pop(key) for key in flags})
            if options.pop("all_terminals"):
                if "terminals" in overrides:
                    raise InputError("give either --terminal or --all-terminals, not both")
                overrides["terminals"] = text_at(ALL, Place(None, "--all-terminals"))
            # These are tables too, so that --decimal has a use.
            if table := options.get("load") or options.get("scenarios"):
                overrides["load"] = table
            network = load_over(
                {},
                net,
                overrides,
                needs_probabilities=needs_probabilities,
                needs_terminals=for_pairs,
            )
            constraints = Constraints(**checked(Constraints, options))
            for warning in (*network.warnings, *limit_warnings(network, constraints)):
                complain("warning", warning.replace(SO_R_IS_ZERO, "") if for_pairs else warning)
            command(network=network, **options)

        net = click.argument("net", type=click.Path(allow_dash=True, readable=False))
        return together(net, *flags.values())(with_network)

    return decorate


def writes(choices: Sequence[str], format_help: str) -> Decorator:
    """Take -o and --format, and pass the command an `output`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def with_output(path: str | None, format: str | None = None, **options: Any) -> None:
            path = None if path == "-" else path
            check_target(path, input_files())
            command(output=Output(path, format), **options)

        choice = click.Choice(choices, case_sensitive=False)
        return together(
            *([click.option("--format", type=choice, help=format_help)] if choices else []),
            file_option("-o", "--output", "path", help="Write here instead of standard output."),
        )(with_output)

    return decorate


writes_report = writes(list(FORMATS), "By default a table, or what the name after -o implies.")

PLOT = file_option("--plot", help="Also draw it, as PNG, SVG or PDF.")


def limit(help: str) -> Decorator:
    return click.option("--limit", type=click.IntRange(0, 2**62), metavar="N", help=help)


def method(topic: Topic) -> dict[str, Any]:
    """Click's settings for --method, with the methods that take the topic."""
    choice = click.Choice(methods_for({topic}), case_sensitive=False)
    return {"type": choice, "metavar": None, "callback": None}


def of(function: Callable[..., Any], **changes: Mapping[str, Any]) -> Decorator:
    """A flag for each declared option that the library's function takes.

    `changes` holds, by option, the settings for Click that this command wants otherwise.
    """
    parameters = inspect.signature(function).parameters
    flags = []
    for name, option in OPTIONS.items():
        if name not in parameters:
            continue
        settings: dict[str, Any] = {
            "metavar": option.metavar,
            "help": option.help,
            "callback": located,
        }
        if not option.metavar:
            settings = {"help": option.help, "is_flag": True, "default": None}
        if option.may_repeat:
            settings["multiple"] = True
        if option.metavar and name in options_of(Constraints):
            settings.update(multiple=True, callback=_one_limit)
        if name == "demand":
            settings["callback"] = _demands
        if name == "time_limit":
            settings["help"] = f"By default {parameters[name].default or 'none'}; 0 for none."
        names = filter(None, [option.short_flag, f"--{name.replace('_', '-')}"])
        flags.append(click.option(*names, **{**settings, **changes.get(name, {})}))
    return together(*flags)
