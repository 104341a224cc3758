"""A layout for large graphs, in which distances follow hop counts.

Each node keeps its distance only to its neighbours and to a few pivots, so the cost is linear:
pivot MDS (Brandes and Pich) gives the start, and sparse stress (Ortmann et al.) unfolds it.
"""

from __future__ import annotations

from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import dijkstra  # type: ignore[import-untyped]

_PIVOTS = 60
_MOST_ROUNDS = 80
_MOST_WORK = 3 * 10**7  # in distances, over all rounds


def sparse_stress(graph: Any) -> dict[str, Any]:
    """The graph must be connected."""
    links = nx.to_scipy_sparse_array(graph, format="csr", dtype=float)
    links.indices, links.indptr = links.indices.astype(np.int32), links.indptr.astype(np.int32)
    pivots, hops = _pivots(links)
    at = _start(hops)
    # A pivot pulls for all the nodes that are nearest to it.
    members = np.bincount(hops.argmin(axis=1), minlength=len(pivots))
    pull = np.where(hops > 0, np.minimum(members, hops) / np.maximum(hops, 1) ** 2, 0)
    tails, heads = links.nonzero()
    total = pull.sum(axis=1) + np.bincount(tails, minlength=len(at))
    for _ in range(min(_MOST_ROUNDS, _MOST_WORK // hops.size)):
        wanted = (pull * (at[pivots] + hops * _unit(at[:, None] - at[pivots]))).sum(axis=1)
        np.add.at(wanted, tails, at[heads] + _unit(at[tails] - at[heads]))
        at = wanted / total
    return dict(zip(graph, np.column_stack([at.real, at.imag]), strict=True))


def _pivots(links: Any) -> tuple[list[int], Any]:
    """Each as far as can be from those before it; and every node's hops to them."""
    pivots: list[int] = []
    hops, nearest = [], np.full(links.shape[0], np.inf)
    for _ in range(min(_PIVOTS, len(nearest))):
        pivots.append(int(nearest.argmax()))
        hops.append(dijkstra(links, indices=pivots[-1], unweighted=True))
        nearest = np.minimum(nearest, hops[-1])
    return pivots, np.column_stack(hops)


def _start(hops: Any) -> Any:
    """As complex numbers, jittered so that nodes which are alike can part."""
    centred = hops**2 - (hops**2).mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    axes, spreads, _ = np.linalg.svd(centred, full_matrices=False)
    at = (axes[:, :2] * spreads[:2] ** 0.5) @ [1, 1j]
    jitter = np.random.default_rng(0).normal(0, 0.1, (len(at), 2)) @ [1, 1j]
    return at * hops.max() / (2 * abs(at).max()) + jitter


def _unit(gaps: Any) -> Any:
    return gaps / np.maximum(abs(gaps), 1e-9)
