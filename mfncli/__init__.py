"""Reliability of multistate flow networks, for every demand at once.

The names in ``__all__`` are the public interface. The modules behind them are not.
"""

from pkgutil import extend_path

# In a checkout this folder hides the installed package, which alone has the compiled kernel.
__path__ = extend_path(__path__, __name__)

from mfncli.boundary import count_vectors, vector_levels, vectors
from mfncli.components import Distribution, Edge, Node
from mfncli.errors import InputError, Interrupted
from mfncli.examples import example, example_names
from mfncli.inspection import Flow, TraceStep, flow, trace
from mfncli.network import Network
from mfncli.overview import Info, info
from mfncli.plotting import plot
from mfncli.ranking import Importance, importance
from mfncli.readers import load
from mfncli.readers.suite_file import load_suite
from mfncli.render import render
from mfncli.result import Result
from mfncli.run import Progress
from mfncli.schemas import schema
from mfncli.solving import solve
from mfncli.suite import Suite, SuiteResult, run_suite
from mfncli.version import __version__
from mfncli.writing import dumps, save

__all__ = [
    "Distribution",
    "Edge",
    "Flow",
    "Importance",
    "Info",
    "InputError",
    "Interrupted",
    "Network",
    "Node",
    "Progress",
    "Result",
    "Suite",
    "SuiteResult",
    "TraceStep",
    "__version__",
    "count_vectors",
    "dumps",
    "example",
    "example_names",
    "flow",
    "importance",
    "info",
    "load",
    "load_suite",
    "plot",
    "render",
    "run_suite",
    "save",
    "schema",
    "solve",
    "trace",
    "vector_levels",
    "vectors",
]
