"""The kernel's problem, and running it: limits, Ctrl-C, tasks, checkpoints and clusters."""

import os
from importlib import import_module
from pkgutil import extend_path

# In a checkout this folder hides the installed one, which alone has the compiled kernel.
__path__ = extend_path(__path__, __name__)

# Under OMP_PROC_BIND or OMP_PLACES, loading OpenMP ties the loading thread to one core. That thread
# is the caller's and does none of our work, and every thread or process that it starts would be
# tied there too.
_cores = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else None
import_module(f"{__name__}._core")
if _cores and os.sched_getaffinity(0) != _cores:
    os.sched_setaffinity(0, _cores)
