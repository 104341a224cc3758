"""The paths that commodities may take, in exact integers."""

from __future__ import annotations

import heapq
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from mfncli.engine import _core
from mfncli.engine.rules.terms import Terms
from mfncli.errors import InputError
from mfncli.model import limits

Span = tuple[int, int, int]  # length, lead time and hops; each stays 0 unless it is limited
START: Span = (0, 0, 0)

_STEPS_PER_PATH = 50  # a listing may look at so many, on average


class Path(NamedTuple):
    commodity: int
    components: tuple[int, ...]
    gain: int
    cost: int


class Graph:
    """A copy of the kernel's map, in which a limited node has an entry and an exit."""

    def __init__(self, terms: Terms, query: _core.Query) -> None:
        self.terms = terms
        self.ends = query.arc_ends()
        self._steps = query.steps()
        by_sink = {sink: k for k, (_, sink) in enumerate(self.ends)}
        ahead = {sink: query.ahead(k) for sink, k in by_sink.items()}
        self._ahead = [ahead[sink] for _, sink in self.ends]
        self._counts_hops = terms.max_hops is not None
        self._most_hops = _core.UNLIMITED - 1 if terms.max_hops is None else terms.max_hops
        self._most_length = _core.UNLIMITED if terms.max_length is None else terms.max_length

    def path(self, commodity: int, components: tuple[int, ...]) -> Path:
        terms = self.terms
        gain = self._gain(sum(map(terms.lead_times.__getitem__, components)))
        return Path(commodity, components, gain, sum(map(terms.costs.__getitem__, components)))

    def _gain(self, lead_time: int) -> int:
        if self.terms.deadline is None:
            return 1
        left = self.terms.deadline - lead_time
        return left - left % self.terms.tick if self.terms.tick else left

    def steps(self, commodity: int, node: int, span: Span) -> Iterator[tuple[int, int, Span, int]]:
        """Each one's head, component and span, and the most gain that is still to be had."""
        terms, ahead = self.terms, self._ahead[commodity]
        for head, component in self._steps[node]:
            length_ahead, time_ahead, hops_ahead = ahead[head]
            length = span[0] + terms.lengths[component]
            hops = span[2] + (self._counts_hops and component < terms.edges)
            if hops + hops_ahead <= self._most_hops and length + length_ahead <= self._most_length:
                lead_time = span[1] + terms.lead_times[component]
                if (gain := self._gain(lead_time + time_ahead)) > 0:
                    yield head, component, (length, lead_time, hops), gain

    def find_cheaper(
        self,
        commodity: int,
        on_load: Mapping[int, int],
        on_grains: Callable[[int], int],
        fare: int,
        check: Callable[[], None],
    ) -> Path | None:
        """A path on which a grain pays less than the fare. `on_load` is paid over the gain.

        This is the kernel's label search in numbers of any size, so that None is a proof.
        """
        source, sink = self.ends[commodity]
        weight = self.terms.commodities[commodity].weight
        is_timed = self.terms.deadline is not None
        heap: list[tuple[int, int, int, Span, int, int, tuple[int, ...]]]
        heap = [(0, 0, source, START, 0, 0, ())]
        taken: dict[int, list[tuple[int, int, int, int, int]]] = {}
        while heap:
            _, _, node, span, for_load, for_grains, components = heapq.heappop(heap)
            if node == sink:
                return self.path(commodity, components)
            length, lead_time, hops = span
            others = taken.setdefault(node, [])
            if any(
                a <= for_load and b <= for_grains and c <= length and d <= lead_time and e <= hops
                for a, b, c, d, e in others
            ):
                continue
            check()
            others.append((for_load, for_grains, *span))
            for head, component, further, gain in self.steps(commodity, node, span):
                a = for_load + weight * on_load.get(component, 0)
                b = for_grains + on_grains(component)
                if not is_timed:
                    a, b = 0, a + b
                if (least := a // gain + b) < fare:
                    way = (*components, component)
                    heapq.heappush(heap, (least, len(way), head, further, a, b, way))
        return None

    def list_paths(
        self, least_gain: Callable[[int, int], float], check: Callable[[], None]
    ) -> list[Path]:
        """All that have the `least_gain(commodity, component)` of each of their components."""
        paths: list[Path] = []
        steps_left = _STEPS_PER_PATH * limits.LISTED_PATHS
        for commodity, (source, sink) in enumerate(self.ends):
            entered = {source: -1}  # the nodes so far, each with the component that led to it
            stack = [(self.steps(commodity, source, START), 1.0)]
            while stack:
                steps, least_so_far = stack[-1]
                for head, component, span, gain in steps:
                    least = max(least_so_far, least_gain(commodity, component))
                    if head in entered or gain < least:
                        continue
                    steps_left -= 1
                    if head == sink:
                        paths.append(self.path(commodity, (*entered.values(), component)[1:]))
                        continue
                    entered[head] = component
                    stack.append((self.steps(commodity, head, span), least))
                    break
                else:
                    stack.pop()
                    entered.popitem()
                    check()
                if len(paths) > limits.LISTED_PATHS or steps_left < 0:
                    raise _too_many_paths(self.terms)
        return paths


def _too_many_paths(terms: Terms) -> InputError:
    option = f"--paths {terms.paths}" if terms.paths else "--whole-units"
    return InputError(
        f"with {option} this question is decided from a list of all paths within the limits, "
        f"and there are too many, over {limits.LISTED_PATHS:,}. Allow fewer, with a tighter "
        f"--deadline, --max-length or --max-hops, or ask without {option}"
    )
