"""A validated network."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import chain
from typing import Any, ClassVar

from mfncli.errors import InputError, suggestion
from mfncli.located import place_of
from mfncli.model import validation, values
from mfncli.model.components import Commodity, Distribution, Edge, Node, Risk, Supply
from mfncli.model.distributions import DistributionReader
from mfncli.model.edge_table import EdgeTable
from mfncli.model.jsonable import plain
from mfncli.model.makeup import places_at_nodes
from mfncli.model.networkx_graphs import TERMINALS_PICK, build_graph
from mfncli.model.precision import SIGNIFICANT_DIGITS
from mfncli.model.rounding import find_precision, round_node, round_parts
from mfncli.model.routes import find_pair_apart, find_route, find_stranded
from mfncli.model.terminals import Terminals

SO_R_IS_ZERO = ", so R is 0 for every demand above 0"


class Network:
    """A flow network whose components take their capacities at random.

    They do so independently, but for the `risks` that they share. The arguments are the keys of a
    network file, as Python values. A network doesn't change once it is made.

    Parameters
    ----------
    edges
        Each a pair ``(from, to)``, or a mapping with ``from``, ``to`` and any of ``name``,
        ``directed``, ``states``, ``capacity``, ``availability``, ``unavailability``,
        ``failures_per_year``, ``mttf_hours``, ``failures_per_km_year``, ``length``,
        ``repair_hours``, ``lifetime``, ``units``, ``cost`` (for each unit of flow) and
        ``lead_time``. A lifetime is a mapping with ``scale`` and perhaps ``shape``. The network
        must then be solved `at` a time; the ``states`` that such a part shows are those at the
        time of its own scale.
    source, sink
        A node or a list of nodes. Where the nodes are 1..n they default to 1 and n. Beside supplies
        or demands, they pick the nodes whose supplies or demands count.
    terminals
        ``"all"``, or a list of two nodes or more, in place of source and sink. The flow is then the
        least maximum flow from any of them to any other.
    commodities
        Goods that share the network, in place of source and sink. Each is a mapping with
        ``source``, ``sink``, ``demand`` and perhaps ``name`` and ``weight``. The flow is then the
        largest total that can be sent at once, in the proportions of the demands.
    states
        For edges with no distribution of their own: the probabilities of the capacities 0, 1,
        2, ..., or a mapping from capacity to probability.
    directed
        For edges that don't say.
    nodes
        A mapping from a node to its distribution, in an edge's keys, which limits the flow
        through it; to its ``demand`` and its ``supply``, which is a capacity or a list of
        distributions; and to its ``label``, ``x`` and ``y``.
    risks
        Events that take several components to capacity 0 together. Each is a mapping with
        ``name``, ``probability`` and ``hits``, a list of edges, nodes and supplies by name.
    name
        Shown in results.
    availability
        For edges that give only a capacity. Without it they never fail.
    normalize
        Rescale probabilities that don't add up to 1, instead of refusing them.

    Attributes
    ----------
    name : str
    edges : tuple of Edge
    nodes : tuple of Node
    risks : tuple of Risk
    sources, sinks : tuple of str
        With supplies or demands, the nodes that have those that count. Empty with terminals or
        commodities.
    terminals : tuple of str
        Empty for a network with a source and a sink.
    commodities : tuple of Commodity
        Likewise.
    warnings : tuple of str
        What is odd about the network, but no obstacle.

    Raises
    ------
    InputError
        If the description is not a network, or its flow is unbounded.

    Examples
    --------
    >>> network = Network([(1, 2), (2, 3), (1, 3)], states=[0.1, 0.9])
    >>> network.n, network.m, network.d_max
    (3, 3, 2.0)
    """

    # These need higher layers, so the package's `__init__` supplies them.
    _load_graph: ClassVar[Callable[[type[Network], Any, Mapping[str, Any]], Network]]
    _find_d_max: ClassVar[Callable[[Network], float]]

    def __init__(
        self,
        edges: Iterable[Any],
        *,
        source: Any = None,
        sink: Any = None,
        terminals: str | Iterable[Any] | None = None,
        commodities: Iterable[Mapping[str, Any] | Commodity] | None = None,
        states: Iterable[Any] | Mapping[Any, Any] | None = None,
        directed: bool = False,
        nodes: Mapping[Any, Mapping[str, Any]] | None = None,
        risks: Iterable[Mapping[str, Any]] | None = None,
        name: str = "network",
        availability: float | None = None,
        normalize: bool = False,
    ) -> None:
        self.name = values.label(name, "name")
        with localcontext(values.ARITHMETIC):
            reader = DistributionReader(states, availability, values.flag(normalize, "normalize"))
            directed = values.flag(directed, "directed")
            given_edges, self._measures = validation.read_edges(edges, directed, reader)
            given_nodes = validation.read_nodes(nodes, given_edges, reader)
        self._measures.place = place_of(edges)
        if not given_edges and not given_nodes:
            raise InputError("the network has no edges", edges)
        named = Terminals(source, sink, terminals, given_nodes, nodes, commodities)
        self.sources, self.sinks, self.terminals = named.sources, named.sinks, named.terminals
        self.commodities: tuple[Commodity, ...] = ()
        if commodities is not None:
            from mfncli.model.commodities import read_commodities

            self.commodities = read_commodities(commodities, named)
        self.risks: tuple[Risk, ...] = ()
        self._hit_names: tuple[tuple[str, ...], ...] = ()  # for each risk, to write it out
        if risks is not None:
            from mfncli.model.risks import read_risks

            self.risks, self._hit_names = read_risks(risks, given_edges, given_nodes, named, reader)
        self.edges, self.nodes = tuple(given_edges), tuple(given_nodes.values())
        self._makeups = reader.makeups
        self._time: Decimal | None = None  # at which its lifetimes have been worked out
        with localcontext(values.ARITHMETIC):
            self._settle_capacities(edges)
        self.warnings: tuple[str, ...] = (*named.warnings(), *filter(None, self._oddities()))
        self._origin: Mapping[str, str] = {}  # how a reader understood the file, for `info`

    @classmethod
    def from_networkx(cls, graph: Any, **options: Any) -> Network:
        """Make a network of a NetworkX graph of any of the four classes.

        Edge, node and graph attributes that are named like the keys of a network file are read as
        those, as from a graph file, and so are ``p0``, ``p1``, ... and the graph's
        ``edge_default`` and ``node_default``. A node is named by its ``str``. `options` are
        `Network`'s keyword arguments, which override the graph's own, and `load`'s `columns` and
        `node_names`.
        """
        return Network._load_graph(cls, graph, options)

    def to_networkx(self) -> Any:
        """This network as a NetworkX graph that `from_networkx` reads back.

        It is a ``MultiGraph`` if no edge is directed, and otherwise a ``MultiDiGraph``, in which an
        undirected edge appears once, with ``directed=False``. An edge's key is its index, and it
        has the attributes ``name``, ``directed`` and ``states``, and any ``cost``, ``lead_time``
        and ``length`` that can be read. The graph has ``name``,
        ``source`` and ``sink``; and with supplies or demands, ``terminals_pick``, which has those
        read beside the two. With ``terminals`` or ``commodities``, the source and the sink are
        empty lists. Any ``risks`` are the graph's too. A part with a lifetime has the ``states`` of
        one new unit, with ``units`` and ``lifetime``; the graph's ``lifetimes_meant`` has those
        read together.
        """
        graph = build_graph(self.nodes, self.edges, self._makeups, self._measures.readable()[0])
        graph.graph.update(name=self.name, source=list(self.sources), sink=list(self.sinks))
        if self.terminals:
            graph.graph["terminals"] = list(self.terminals)
        if self.commodities:
            graph.graph["commodities"] = self._described_commodities(plain)
        if self.supplies or self.demands:
            graph.graph[TERMINALS_PICK] = True
        if self.risks:
            graph.graph["risks"] = self._described_risks()
        return graph

    @property
    def n(self) -> int:
        """The number of nodes."""
        return len(self.nodes)

    @property
    def m(self) -> int:
        """The number of edges."""
        return len(self.edges)

    @property
    def d_max(self) -> float:
        """The maximum flow with every component at its largest capacity."""
        return self._find_d_max()

    @cached_property
    def components(self) -> tuple[tuple[str, Distribution], ...]:
        """The name and distribution of each coordinate of a vector.

        The edges come first, then the limited nodes, then the supplies, and last the risks.
        """
        parts: list[Edge | Node | Supply] = [*self.edges, *self.nodes, *self.supplies]
        own = [(part.name, part.states) for part in parts if part.states]
        return (*own, *[(risk.name, risk.states) for risk in self.risks])

    @cached_property
    def _at_nodes(self) -> tuple[tuple[str, int], ...]:
        """The components after the edges, but for risks, as `Makeups.at_nodes` knows them."""
        return places_at_nodes(self.nodes, self.sources)

    @property
    def supplies(self) -> tuple[Supply, ...]:
        """Those that count, in the order of their nodes."""
        sources = set(self.sources)
        return tuple(each for node in self.nodes if node.name in sources for each in node.supplies)

    @property
    def demands(self) -> dict[str, Decimal]:
        """Those that count, by node."""
        sinks = set(self.sinks)
        return {node.name: node.demand for node in self.nodes if node.demand and node.name in sinks}

    def __repr__(self) -> str:
        # The d_max of commodities is a linear program, which may take long.
        goods = len(self.commodities)
        most = f"{goods} commodities" if goods > 1 else f"d_max {self.d_max:.12g}"
        return f"<Network {self.name!r}: {self.n} nodes, {self.m} edges, {most}>"

    def _described_risks(self) -> list[dict[str, Any]]:
        return [
            {"name": risk.name, "probability": risk.probability, "hits": list(hits)}
            for risk, hits in zip(self.risks, self._hit_names, strict=True)
        ]

    def _described_commodities(self, number: Callable[[Decimal], Any]) -> list[dict[str, Any]]:
        return [
            {
                "name": its.name,
                "source": its.source,
                "sink": its.sink,
                "demand": number(its.demand),
                "weight": number(its.weight),
            }
            for its in self.commodities
        ]

    def _route(
        self, is_wide_enough: Callable[[Decimal], bool], *, past_demands: bool = False
    ) -> list[Edge] | None:
        """With terminals, a route between the first two, and only if every pair has one.

        Likewise with commodities, for the first of them. With `past_demands`, a node's demand
        need not be wide enough.
        """
        sources, sinks = self.sources, self.sinks
        if self.commodities:
            if find_stranded(self.nodes, self.edges, self.commodities, is_wide_enough):
                return None
            sources, sinks = (self.commodities[0].source,), (self.commodities[0].sink,)
        if self.terminals:
            if find_pair_apart(self.nodes, self.edges, self.terminals, is_wide_enough):
                return None
            sources, sinks = self.terminals[:1], self.terminals[1:2]
        if supplies := self.supplies:
            sources = tuple({s.node for s in supplies if is_wide_enough(s.states.capacities[-1])})
        if demands := self.demands:
            sinks = tuple(name for name in demands if past_demands or is_wide_enough(demands[name]))
        return find_route(self.nodes, self.edges, sources, sinks, is_wide_enough)

    def _settle_capacities(self, given_edges: object) -> None:
        parts = [edge.states for edge in self.edges] + [n.states for n in self.nodes if n.states]
        parts += [supply.states for node in self.nodes for supply in node.supplies]
        parts += [Distribution((node.demand,), (1.0,)) for node in self.nodes if node.demand]
        distinct = dict(zip(map(id, parts), parts, strict=True))
        capacities = set(chain.from_iterable(states.capacities for states in distinct.values()))
        found = self._route(Decimal.is_infinite) if values.INFINITY in capacities else None
        if found == []:
            raise InputError("the flow is unbounded: a sink has a supply of infinite capacity")
        if found:
            on_route = set(map(id, found))
            route = [i for i, edge in enumerate(self.edges) if id(edge) in on_route]
            names = ", ".join(self.edges[i].name for i in route[:10])
            ends = "all the terminals" if self.terminals else "source and sink"
            ends = "the source and sink of every commodity" if self.commodities else ends
            names = f"such as {names}" if self.terminals or self.commodities[1:] else names
            raise InputError(
                f"the flow is unbounded: edges of infinite capacity ({names}) join {ends}",
                given_edges[route[0]] if isinstance(given_edges, list) else None,
                given_edges.place(route[0], None) if isinstance(given_edges, EdgeTable) else None,
            )
        where = "between any two terminals" if self.terminals else "from source to sink"
        one_flow = None if self.commodities else self._route
        self._precision = find_precision(parts, capacities, one_flow, where)
        if self._precision.changes:
            new = {key: self._precision.rounded(states) for key, states in distinct.items()}
            self.edges = round_parts(self.edges, new)
            self.nodes = tuple(round_node(node, new, self._precision) for node in self.nodes)

    def _oddities(self) -> Iterable[str | None]:
        yield self._precision.warning
        loops = [edge.name for edge in self.edges if edge.tail == edge.head]
        if loops:
            more = f" and {len(loops) - 3} more" if len(loops) > 3 else ""
            yield f"loops carry no flow: {', '.join(loops[:3])}{more}"
        spellings: dict[str, str] = {}
        for node in self.nodes:
            bare = unicodedata.normalize("NFKC", node.name).casefold().rstrip(".")
            if len(bare) > 1 and spellings.setdefault(bare, node.name) != node.name:
                yield f"{spellings[bare]!r} and {node.name!r} look alike, but are two nodes"
                break
        # Without edges, a node with both is a whole system.
        served = [
            node
            for node in self.nodes
            if (node.demand or node.supplies)
            and (self.edges or not (node.demand and node.supplies))
        ]
        ends = {end for edge in self.edges for end in (edge.tail, edge.head)} if served else set()
        if loose := [node for node in served if node.name not in ends]:
            what = "demand" if loose[0].demand else "supply"
            more = f", like {len(loose) - 1:,} more" * (len(loose) > 1)
            hint = suggestion(loose[0].name, ends)
            yield f"node {loose[0].name!r} has a {what} but is on no edge{more}{hint}"
        if self.terminals:
            if apart := find_pair_apart(self.nodes, self.edges, self.terminals, bool):
                yield f"the terminal {apart[1]!r} can't be reached from {apart[0]!r}{SO_R_IS_ZERO}"
        elif self.commodities:
            if its := find_stranded(self.nodes, self.edges, self.commodities, bool):
                yield (
                    f"commodity {its.name} can't reach its sink {its.sink!r} from "
                    f"{its.source!r}{SO_R_IS_ZERO}"
                )
        elif self._route(bool) is None:
            yield f"the sink can't be reached from the source{SO_R_IS_ZERO}"


def refuse_terminals(network: Network, reason: str) -> None:
    """For what has a meaning only between a source and a sink."""
    if check_network(network).terminals:
        raise InputError(f"{reason}, and this network has terminals in their place")


def refuse_commodities(network: Network, reason: str) -> None:
    """For what has a meaning only for one flow."""
    if check_network(network).commodities:
        raise InputError(f"{reason}, and this network has commodities, each with ends of its own")


def refuse_risks(network: Network, reason: str) -> None:
    if check_network(network).risks:
        raise InputError(f"{reason}, and this network has risks, which take several down together")


def refuse_stand_ins(network: Network, what: str) -> None:
    """For an F to which a capacity may matter although no maximum flow could fill it."""
    if (huge := network._precision.unlimited).is_finite():
        raise InputError(
            f"the capacity {huge} is too large beside the digits of the others: for {what} they "
            f"must all fit in {SIGNIFICANT_DIGITS} digits of the largest. Round them, or lower it"
        )


def check_network(given: object) -> Network:
    """Says what to call, where a caller has passed what a network is made from."""
    if isinstance(given, Network):
        return given
    if isinstance(given, str | bytes | os.PathLike):
        advice = "read the file with mfncli.load(path)"
    elif hasattr(given, "is_directed"):
        advice = "convert the graph with mfncli.Network.from_networkx(graph, source=..., sink=...)"
    elif hasattr(given, "entries"):
        advice = "solve a suite with mfncli.run_suite(suite)"
    elif isinstance(given, Mapping):
        advice = "make one with mfncli.Network(**description)"
    else:
        advice = "make one with mfncli.Network(edges, ...), or read one with mfncli.load(path)"
    raise InputError(f"a Network is needed, not a {type(given).__name__}: {advice}")
