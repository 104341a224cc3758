from collections.abc import Callable, Sequence
from enum import Enum
from typing import overload

HAS_OPENMP: bool
UNLIMITED: int
LINK: int
ARC: int
NODE: int
MOST_LEVELS: int
ENDLESS: int
LARGEST_BLOCK: int
WIDEST_FRONTIER: int

def use_avx2() -> bool: ...

class Rule: ...

class Limits(Rule):
    def __init__(
        self, terms: object, make_solver: Callable[[], Callable[[Query], Verdict | Obstacle]], /
    ) -> None: ...

ALL_FARES: int
HUGE: int

class Query:
    capacities: list[int]
    level: int
    least: int
    def arc_ends(self) -> list[tuple[int, int]]: ...
    def steps(self) -> list[list[tuple[int, int]]]: ...
    def ahead(self, commodity: int, /) -> list[tuple[int, int, int]]: ...
    def cheaper_paths(
        self, on_load: list[float], on_grains: list[float], on_cost: float, fares: list[float], /
    ) -> list[tuple[int, list[int]]]: ...
    def complete(self, trips: list[tuple[int, int, tuple[int, ...]]], /) -> Verdict | None: ...
    def check(self) -> None: ...
    def should_stop(self) -> bool: ...
    def seconds_left(self) -> float: ...

class Bound:
    def __init__(
        self, prices: list[tuple[int, int]], fixed_funds: int, fares: list[tuple[int, int]], /
    ) -> None: ...

class Verdict:
    @overload
    def __init__(self, most: int, bound: Bound | None, /) -> None: ...
    @overload
    def __init__(
        self, level: int, loads: list[int], trips: list[tuple[int, int, tuple[int, ...]]], /
    ) -> None: ...

class CustomRule(Rule):
    def __init__(
        self,
        caller: object,
        amounts: Sequence[Sequence[float]],
        ladders: Sequence[Sequence[int]],
        least: int,
        most: int,
        /,
    ) -> None: ...
    def make_spot_checks(self, seconds: float, /) -> None: ...

class Problem:
    def __init__(
        self,
        nodes: int,
        source: int,
        sink: int,
        components: Sequence[tuple[int, int, int, int]],
        distributions: Sequence[Sequence[tuple[int, float]]],
        terminals: Sequence[int],
        risks: Sequence[tuple[int, Sequence[int]]],
        rule: Rule | None,
        flow_range: tuple[int, int] | None,
        seconds: float,
        /,
    ) -> None: ...
    least_flow: int
    most_flow: int
    def can_sweep(self, level: int, /) -> bool: ...

class FlowSolution:
    value: int
    flows: list[int]
    cut: list[int]
    source: int
    sink: int

def solve_flow(problem: Problem, capacities: Sequence[int], /) -> FlowSolution: ...

class Control:
    @overload
    def __init__(self, threads: int, seconds: float, memory: int, /) -> None: ...
    @overload
    def __init__(self, whole: Control, seconds: float, /) -> None: ...
    progress: float
    def backdate(self, seconds: float, /) -> None: ...
    def cancel(self) -> None: ...
    def cancelled(self) -> bool: ...
    def end_part(self) -> None: ...
    def should_stop(self) -> bool: ...
    def elapsed(self) -> float: ...
    def seconds_left(self) -> float: ...

class Obstacle(Enum):
    NONE = 0
    MEMORY = 1
    LEVELS = 2
    WIDTH = 3

class Stopped(Exception): ...
class TaskResult: ...

class Batch:
    results: list[TaskResult]
    obstacle: Obstacle

class Job:
    tasks: int
    columns: int
    def run(self, first: int, count: int, control: Control, /) -> Batch: ...

class Tally:
    def __init__(
        self, columns: int, done: int, flows: Sequence[int], parts: Sequence[float], /
    ) -> None: ...
    def snapshot(self) -> tuple[int, list[int], list[float]]: ...
    done: int
    flows: list[int]
    def __len__(self) -> int: ...
    def add(self, result: TaskResult, /) -> None: ...
    def column(self, index: int, /) -> list[float]: ...

def first_connected_vector(problem: Problem, /) -> list[int] | None: ...

class Bat(Job):
    def __init__(self, problem: Problem, block: int | None, /) -> None: ...
    def seconds(self) -> float: ...
    def skipped_mass(self) -> float: ...
    def mass_from(self, task: int, /) -> float: ...

class Enclosure:
    exact: bool
    low: tuple[list[int], list[float]]
    high: tuple[list[int], list[float]]
    obstacle: Obstacle

class Groundwork:
    searches: int

def solve_by_sweep(
    problem: Problem,
    top: int,
    top_only: bool,
    exact_seconds: float,
    bounding_share: float,
    enough: float,
    groundwork: Groundwork,
    control: Control,
    /,
) -> Enclosure: ...

class BoxPlan:
    def __init__(
        self, least_mass: float, in_parallel: bool, by_component: bool = ..., most_boxes: int = ...
    ) -> None: ...

class BoxSearch:
    flow: Enclosure
    boxes: int
    open: float
    finished: bool
    given: list[list[Chances]]

class FlowBoxes:
    def __init__(self, problem: Problem, levels: Sequence[int], control: Control, /) -> None: ...
    def search(self, plan: BoxPlan, control: Control, /) -> BoxSearch: ...

class Chances:
    met: float
    missed: float

class Conditionals:
    exact: bool
    obstacle: Obstacle
    overall: Chances
    given: list[list[Chances]]

def find_conditionals(
    problem: Problem, level: int, seconds: float, control: Control, /
) -> Conditionals: ...

class Survey:
    cores: int
    nodes: int
    edges: int
    width: int | None
    seconds: float

def survey(problem: Problem, control: Control, /) -> Survey: ...

class Interval:
    value: float
    low: float
    high: float

class Steps:
    total: Interval
    each: list[float]

# Each is made of a problem, what is asked of it, a seed, a count of samples or None, and a control.
class Sampling(Job):
    def samples_in(self, tasks: int, /) -> int: ...

class FlowSampling(Sampling):
    def estimate(self, tally: Tally, levels: Sequence[int], z: float, /) -> list[list[float]]: ...
    def widths(self, tally: Tally, z: float, /) -> tuple[float, float]: ...
    def flows(self, tally: Tally, /) -> list[int]: ...

class RepairSampling(Sampling):
    def estimate(self, tally: Tally, levels: Sequence[int], z: float, /) -> list[list[float]]: ...
    def widths(self, tally: Tally, z: float, /) -> tuple[float, float]: ...
    def flows(self, tally: Tally, /) -> list[int]: ...

class ImportanceSampling(Sampling):
    is_weighted: bool
    def missed(self, tally: Tally, z: float, /) -> Interval: ...
    def steps(self, tally: Tally, z: float, /) -> list[Steps]: ...

class CriticalSampling(Sampling):
    def missed(self, tally: Tally, z: float, /) -> Interval: ...
    def steps(self, tally: Tally, z: float, /) -> list[Steps]: ...

class LoadSampling(Sampling):
    def estimate(self, tally: Tally, z: float, /) -> list[Interval]: ...

class VectorSearch:
    def __init__(self, problem: Problem, level: int, paths: bool, /) -> None: ...
    def take(self, most: int, control: Control, /) -> list[list[int]]: ...

def count_vectors(
    problem: Problem, levels: Sequence[int], paths: bool, most: int, control: Control, /
) -> tuple[list[int], Obstacle | None]: ...
def has_unit_steps(problem: Problem, top: int, /) -> bool: ...
def solve_by_paths(problem: Problem, level: int | None, control: Control, /) -> Enclosure: ...

class PairTable:
    estimated: int
    bounded: int
    samples: int
    obstacle: Obstacle
    def __buffer__(self, flags: int, /) -> memoryview: ...

def solve_pairs(
    problem: Problem,
    own_components: int,
    terminals: Sequence[int],
    both_ways: bool,
    level: int,
    seed: int,
    most_samples: int,
    z: float,
    control: Control,
    /,
) -> PairTable: ...

class StudySolution:
    recorded: bool
    obstacle: Obstacle
    flows: list[int]
    done: list[int]
    def __buffer__(self, flags: int, /) -> memoryview: ...

class Scenarios:
    def __init__(
        self, problem: Problem, count: int, tables: dict[int, tuple[object, object]], /
    ) -> None: ...
    def problem_of(self, problem: Problem, scenario: int, control: Control, /) -> Problem: ...
    def flow_ranges(self, problem: Problem, control: Control, /) -> list[tuple[int, int]]: ...
    def solve(
        self,
        problem: Problem,
        levels: Sequence[int],
        seconds: float,
        groundwork: Groundwork,
        control: Control,
        /,
    ) -> StudySolution: ...
