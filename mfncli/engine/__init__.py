"""The kernel's problem, and running it: limits, Ctrl-C, tasks, checkpoints and clusters."""

from pkgutil import extend_path

# In a checkout this folder hides the installed one, which alone has the compiled kernel.
__path__ = extend_path(__path__, __name__)
