"""The most that input may hold. docs/limits.md lists the same figures."""

FILE_BYTES = 128 * 2**20
UNPACKED_BYTES = 256 * 2**20  # of a workbook; other packed files may unpack to FILE_BYTES
CHECKPOINT_BYTES = 2**30
NESTING = 32
ALIAS_VALUES = 20_000_000  # values that YAML aliases may stand for, all told
EDGES = 500_000
NODES = 2 * EDGES
ROWS = 4 * EDGES  # of a table, blank ones too
CELLS = 50_000_000  # of a table
STATES = 100_000  # of one component
ALL_STATES = 5_000_000  # of all distinct distributions
RISKS = 100_000
HITS = 5_000_000  # of all risks
COMMODITIES = 10_000
UNITS = 10_000
EXPONENT = 300  # numbers lie between 1e-300 and 1e300, or are 0
LEVELS = 100_000  # that may be listed
SCENARIOS = 1_000_000
PAIRS = 1_000_000
TERMINALS_UNDER_LIMITS = 100
LISTED_PATHS = 20_000  # within the limits, where an integer program needs them all
PROGRAM_ARCS = 100_000  # of an integer program; past this it lists paths
THREADS = 1024
SAMPLES = 10**15
