"""Reliability of multistate flow networks, for every demand at once.

The names in ``__all__`` are the public interface. The modules behind them are not.
"""

from importlib import import_module
from pkgutil import extend_path
from typing import TYPE_CHECKING

# In a checkout this folder hides the installed package, which alone has the built files.
__path__ = extend_path(__path__, __name__)

from mfncli.formats.collector import collector_paused

with collector_paused():
    from mfncli.analyses.reliability import solve
    from mfncli.analyses.result import Result
    from mfncli.engine.lowering import find_d_max
    from mfncli.engine.run import Progress
    from mfncli.errors import CutShort, InputError, Interrupted
    from mfncli.formats.loading import load, load_graph
    from mfncli.model.components import Commodity, Distribution, Edge, Node, Risk, Supply
    from mfncli.model.network import Network
    from mfncli.plotting import plot
    from mfncli.rendering import as_html, render
    from mfncli.version import __version__

# What `solve` doesn't need is imported when first used, since start-up takes longer than most runs.
_LATER = {
    "analyses.adequacy": ("Adequacy", "adequacy"),
    "analyses.flows": ("Flow", "TraceStep", "flow", "trace"),
    "analyses.importance": ("Importance", "importance"),
    "analyses.info": ("Info", "info"),
    "analyses.pairs": ("Pairs", "pairs"),
    "analyses.schemas": ("schema",),
    "analyses.study": ("Study", "study"),
    "analyses.suite": ("SuiteResult", "load_suite", "run_suite"),
    "analyses.vectors": ("count_vectors", "vector_levels", "vectors"),
    "examples": ("example", "example_names"),
    "formats.writing": ("dumps", "save"),
    "model.suite": ("Suite",),
}

if TYPE_CHECKING:
    from mfncli.analyses.adequacy import Adequacy, adequacy
    from mfncli.analyses.flows import Flow, TraceStep, flow, trace
    from mfncli.analyses.importance import Importance, importance
    from mfncli.analyses.info import Info, info
    from mfncli.analyses.pairs import Pairs, pairs
    from mfncli.analyses.schemas import schema
    from mfncli.analyses.study import Study, study
    from mfncli.analyses.suite import SuiteResult, load_suite, run_suite
    from mfncli.analyses.vectors import count_vectors, vector_levels, vectors
    from mfncli.examples import example, example_names
    from mfncli.formats.writing import dumps, save
    from mfncli.model.suite import Suite
else:

    def __getattr__(name: str) -> object:
        for module, names in _LATER.items():
            if name in names:
                found = getattr(import_module(f"{__name__}.{module}"), name)
                return globals().setdefault(name, found)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# These need a layer above their own, so they are joined here, where all are in view.
Network._load_graph = load_graph
Network._find_d_max = find_d_max
Result._repr_html_ = as_html

__all__ = [
    "Adequacy",
    "Commodity",
    "CutShort",
    "Distribution",
    "Edge",
    "Flow",
    "Importance",
    "Info",
    "InputError",
    "Interrupted",
    "Network",
    "Node",
    "Pairs",
    "Progress",
    "Result",
    "Risk",
    "Study",
    "Suite",
    "SuiteResult",
    "Supply",
    "TraceStep",
    "__version__",
    "adequacy",
    "count_vectors",
    "dumps",
    "example",
    "example_names",
    "flow",
    "importance",
    "info",
    "load",
    "load_suite",
    "pairs",
    "plot",
    "render",
    "run_suite",
    "save",
    "schema",
    "solve",
    "study",
    "trace",
    "vector_levels",
    "vectors",
]
