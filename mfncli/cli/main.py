"""The entry point: commands, and how they end."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
from importlib import import_module
from types import FrameType
from typing import Any

import click

from mfncli.cli import exit_codes
from mfncli.cli.console import complain
from mfncli.engine import _core
from mfncli.errors import InputError
from mfncli.model.constraints import Constraints
from mfncli.model.options import options_of
from mfncli.version import __version__

_OBJECTS_PER_COLLECTION = 100_000

# Each command's module, and its line in the help. Only the one that runs is imported.
_COMMANDS = {
    "solve": ("solve", "Find R_d for every demand d."),
    "suite": ("suite", "Solve many networks and print the paper's table."),
    "study": ("study", "Solve over time, an availability, or a table of scenarios."),
    "adequacy": ("adequacy", "Find how often the demands go unmet: LOLP, LOLE and EENS."),
    "pairs": ("pairs", "Find R for a demand between every two terminals, or nodes."),
    "info": ("inspect", "Show a network as it was understood."),
    "flow": ("inspect", "Find the maximum flow for one capacity vector."),
    "trace": ("inspect", "List the BAT's vectors with Pr(X) and F(X)."),
    "importance": ("explain", "Rank the components by what they matter to a demand."),
    "vectors": ("explain", "List or count the d-MPs or d-MCs."),
    "convert": ("files", "Write any network as a YAML or JSON network file."),
    "example": ("files", "Print a commented file to start from."),
    "schema": ("files", "Print the JSON Schema of a network or suite file."),
}

# Why a command that reads a network takes no budget, deadline or other limit.
_NO_LIMITS = {
    "adequacy": "scales one maximum flow to every load; for the LOLP, solve with -d and the demand",
    "pairs": "shares its work between maximum flows; solve each pair with --source and --sink",
    "vectors": "lists the vectors of the maximum flow",
    "flow": "shows a maximum flow and its minimum cut",
    "trace": "follows the BAT, which finds maximum flows",
    "info": "shows the network itself",
    "convert": "writes the network itself, with its costs, lead times and lengths",
}


def _why_no_limits(command: str | None, flag: str) -> str | None:

    if command not in _NO_LIMITS or flag[2:].replace("-", "_") not in options_of(Constraints):
        return None
    return f"{flag} goes with solve, importance, study and suite; {command} {_NO_LIMITS[command]}"


def _build_description() -> str:
    threads = "OpenMP" if _core.HAS_OPENMP else "built without OpenMP: one thread"
    return f"mfncli {__version__} ({threads}, {'AVX2' if _core.use_avx2() else 'baseline SIMD'})"


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, command, rest = super().resolve_command(ctx, args)
        if name in _COMMANDS:
            command = getattr(import_module(f"mfncli.cli.{_COMMANDS[name][0]}"), name)
        return name, command, rest

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except click.NoSuchOption as error:
            if (reason := _why_no_limits(ctx.invoked_subcommand, error.option_name)) is None:
                raise
            complain("error", reason)
            ctx.exit(exit_codes.BAD_INPUT)
        except InputError as error:
            complain("error", str(error))
            ctx.exit(exit_codes.BAD_INPUT)
        except MemoryError:
            complain("error", "the machine ran out of memory")
            ctx.exit(exit_codes.CUT_SHORT)
        except KeyboardInterrupt:
            ctx.exit(exit_codes.INTERRUPTED)
        except BrokenPipeError:
            # The reader has all it wants. Python would complain as it flushed on the way out.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(exit_codes.ANSWERED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message=_build_description())
def cli() -> None:
    """Reliability of multistate flow networks.

    R_d is the probability that a network with random capacities carries d units from source to
    sink. To begin:

    \b
      mfncli example bridge > bridge.yaml
      mfncli solve bridge.yaml
    """


for _name, (_, _summary) in _COMMANDS.items():
    cli.add_command(click.Command(_name, help=_summary))


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def main() -> None:
    # Job schedulers ask with SIGTERM before they kill, so that ends a run as Ctrl-C does.
    signal.signal(signal.SIGTERM, _interrupt)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    # Searching the modules for garbage, as they load and again at exit, is a tenth of a short run.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        cli(prog_name="mfncli")
    finally:
        gc.freeze()
