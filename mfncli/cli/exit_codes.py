"""What the process's exit code means."""

ANSWERED = 0
EXPECTATION_FAILED = 1
BAD_INPUT = 2
CUT_SHORT = 3
INTERRUPTED = 130
