"""A future: every random draw of one run. It does not depend on the plan."""

import hashlib
import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from scenarios import limits
from scenarios.disturbances import Disturbance, target_groups
from scenarios.errors import InputError
from scenarios.history import FactorHistory
from scenarios.random_values import RandomValue
from scenarios.scenario import Scenario


@lru_cache(maxsize=65536)
def _words(key: tuple[str, ...]) -> tuple[int, ...]:
    digest = hashlib.blake2b("\0".join(key).encode(errors="replace"), digest_size=8).digest()
    return int.from_bytes(digest[:4], "little"), int.from_bytes(digest[4:], "little")


@dataclass(frozen=True)
class Future:
    """Run number `run` of a seed. A calm future draws nothing.

    A `muted` cause has no effect of its own, but still sets off those that come `after` it.
    """

    seed: int = 1
    run: int = 0
    calm: bool = False
    muted: frozenset[str] = frozenset()

    def rng(self, *key: str) -> np.random.Generator:
        """The stream of draws for that key, the same whatever else is drawn."""
        words = (self.seed & 0xFFFFFFFF, self.seed >> 32, self.run, *_words(key))
        entropy = np.random.SeedSequence(np.array(words, dtype=np.uint32))
        return np.random.Generator(np.random.PCG64(entropy))

    def includes(self, cause: str) -> bool:
        return not self.calm and cause not in self.muted


Change = tuple[float, str, float, str]
"""At this hour, this target gets this overall factor, because of this disturbance."""


@dataclass(eq=False)
class _Stream:
    """One disturbance on one target, or on all its targets if it is shared."""

    rule: Disturbance
    targets: list[str]
    key: str
    followers: list["_Stream"] = field(default_factory=list)


class Weather:
    """A scenario's disturbances, ready to be played in any future."""

    def __init__(self, scenario: Scenario) -> None:
        groups = target_groups(scenario.targets())
        by_id: dict[str, list[_Stream]] = {}
        for rule in scenario.disturbances:
            targets = groups.get(rule.target, [])
            shared = [_Stream(rule, targets, rule.target)]
            by_id[rule.id] = shared if rule.shared else [_Stream(rule, [t], t) for t in targets]
        for rule in scenario.disturbances:
            for leader in by_id[rule.after] if rule.after is not None else ():
                leader.followers += by_id[rule.id]
        self._roots = [s for streams in by_id.values() for s in streams if s.rule.after is None]
        self._end_h = scenario.end_h

    def changes(self, future: Future) -> Iterator[Change]:
        """Every change of a factor, in order of time, drawn as it is needed."""
        return iter(()) if future.calm else _Episodes(future, self._end_h).play(self._roots)

    def history(self, future: Future, system: str) -> FactorHistory:
        """One system's factors in that future, with targets named within the system."""
        changes = defaultdict(list)
        for hour, target, value, _ in self.changes(future):
            if target.startswith(f"{system}."):
                changes[target.removeprefix(f"{system}.")].append((hour, value))
        return FactorHistory(dict(changes))


class _Episodes:
    """The agenda of one run: episodes start, redraw and end."""

    def __init__(self, future: Future, end_h: float) -> None:
        self._future = future
        self._end_h = end_h
        self._agenda: list[tuple[float, int, Callable[..., None], tuple[object, ...]]] = []
        self._order = itertools.count()
        self._rngs: dict[_Stream, np.random.Generator] = {}
        self._active: dict[str, dict[int, float]] = defaultdict(dict)
        self._touched: dict[str, str] = {}
        self._draws = 0

    def play(self, roots: list[_Stream]) -> Iterator[Change]:
        for stream in roots:
            first = stream.rule.start_h or stream.rule.every_h
            self._plan(self._draw(stream, first) if first else 0.0, self._start, stream)
        agenda = self._agenda
        factors: dict[str, float] = {}
        while agenda:
            hour = agenda[0][0]
            while agenda and agenda[0][0] == hour:
                _, _, action, arguments = heapq.heappop(agenda)
                action(hour, *arguments)
            for target, cause in self._touched.items():
                value = min(math.prod(self._active[target].values(), start=1.0), limits.MAGNITUDE)
                if value != factors.get(target, 1.0):
                    factors[target] = value
                    yield hour, target, value, cause
            self._touched.clear()

    def _plan(self, hour: float, action: Callable[..., None], *arguments: object) -> None:
        if hour <= self._end_h:
            heapq.heappush(self._agenda, (hour, next(self._order), action, arguments))

    def _rng(self, stream: _Stream) -> np.random.Generator:
        if stream not in self._rngs:
            self._rngs[stream] = self._future.rng(stream.rule.id, stream.key)
        return self._rngs[stream]

    def _draw(self, stream: _Stream, value: RandomValue) -> float:
        return value.parameters[0] if value.kind == "constant" else value.draw(self._rng(stream))

    def _count(self, stream: _Stream) -> None:
        self._draws += 1
        if self._draws > 2 * limits.EPISODES:  # validation refuses a mean above the limit
            raise InputError(
                f"disturbances[{stream.rule.id}]: a run has more episodes than the limit of "
                f"{limits.EPISODES:,}; lengthen every_h or redraw_h"
            )

    def _start(self, hour: float, stream: _Stream) -> None:
        self._count(stream)
        rule = stream.rule
        happens = rule.probability == 1 or self._rng(stream).random() < rule.probability
        end = hour + self._draw(stream, rule.duration_h) if rule.duration_h else math.inf
        if rule.every_h:
            # An episode that does not take place keeps its slot, so seasons stay in step.
            since = end if happens or rule.duration_h else hour
            self._plan(since + self._draw(stream, rule.every_h), self._start, stream)
        if not happens:
            return
        episode = next(self._order)
        self._redraw(hour, stream, episode, end)
        self._plan(end, self._end, stream, episode)
        for follower in stream.followers:
            delay = follower.rule.delay_h
            self._plan(hour + (self._draw(follower, delay) if delay else 0), self._start, follower)

    def _redraw(self, hour: float, stream: _Stream, episode: int, end: float) -> None:
        rule = stream.rule
        factor = self._draw(stream, rule.factor)
        if rule.id not in self._future.muted:
            for target in stream.targets:
                self._active[target][episode] = factor
                self._touched[target] = rule.id
        if rule.redraw_h and hour + rule.redraw_h < min(end, self._end_h):
            self._count(stream)
            self._plan(hour + rule.redraw_h, self._redraw, stream, episode, end)

    def _end(self, hour: float, stream: _Stream, episode: int) -> None:
        for target in stream.targets:
            if self._active[target].pop(episode, None) is not None:
                self._touched[target] = stream.rule.id
