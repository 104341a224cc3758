"""The entry point: commands, and how they end."""

from __future__ import annotations

import io
import os
import signal
import sys
from types import FrameType
from typing import Any

import click

from mfncli.cli import adequacy, exit_codes, explain, files, inspect, pairs, solve, study
from mfncli.cli.console import complain
from mfncli.engine import _core
from mfncli.errors import InputError
from mfncli.version import __version__


def _build_description() -> str:
    threads = "OpenMP" if _core.HAS_OPENMP else "built without OpenMP: one thread"
    return f"mfncli {__version__} ({threads}, {'AVX2' if _core.use_avx2() else 'baseline SIMD'})"


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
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


for command in (
    solve.solve,
    solve.suite,
    study.study,
    adequacy.adequacy,
    pairs.pairs,
    inspect.info,
    inspect.flow,
    inspect.trace,
    explain.importance,
    explain.vectors,
    files.convert,
    files.example,
    files.schema,
):
    cli.add_command(command)


def _interrupt(number: int, frame: FrameType | None) -> None:
    raise KeyboardInterrupt


def main() -> None:
    # Job schedulers ask with SIGTERM before they kill, so that ends a run as Ctrl-C does.
    signal.signal(signal.SIGTERM, _interrupt)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    cli(prog_name="mfncli")
