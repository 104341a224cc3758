"""Limits and commodities as plain data. cpp/limits/terms.hpp says what the numbers mean."""

from __future__ import annotations

from typing import NamedTuple


class Commodity(NamedTuple):
    source: int
    sink: int
    share: int
    weight: int


class Terms(NamedTuple):
    costs: list[int]
    lead_times: list[int]
    lengths: list[int]
    edges: int
    budget: int | None
    deadline: int | None
    max_length: int | None
    max_hops: int | None
    paths: int
    tick: int
    whole: int
    commodities: list[Commodity]
    per: int
    quotas: list[tuple[int, int]]
    ceiling: int
