"""Disturbances: for a while, a target is multiplied by a factor."""

from collections.abc import Iterator, Sequence

from scenarios import limits
from scenarios.errors import suggestion
from scenarios.fields import Id, Problem, Record, Share, Span, Text, unknown_id
from scenarios.random_values import RandomValue


class Disturbance(Record):
    """For a while, a target is multiplied by a factor. Overlapping factors multiply."""

    id: Id
    """Its name. Draws are keyed by it, so renaming it changes them."""
    target: Text
    """What is multiplied. `*` stands for every id, each with its own draws."""
    factor: RandomValue
    """Drawn for each episode; 0 is an outage."""
    shared: bool = False
    """One draw for all the ids that `*` stands for."""
    start_h: RandomValue | None = None
    """When the episode starts; with `every_h`, when the first one does."""
    every_h: RandomValue | None = None
    """The gap from time 0, or from the end of one episode, to the start of the next."""
    after: Id | None = None
    """Starts after each start of that other disturbance."""
    delay_h: RandomValue | None = None
    """How long after."""
    duration_h: RandomValue | None = None
    """How long an episode lasts; to the end of the run if left out."""
    redraw_h: Span | None = None
    """Within an episode, a new factor is drawn at this interval."""
    probability: Share = 1.0
    """The chance that an episode takes place."""

    def problems(self) -> Iterator[Problem]:
        if self.after is not None and (self.start_h or self.every_h):
            yield ("after",), "cannot be combined with start_h or every_h"
        if self.delay_h and self.after is None:
            yield ("delay_h",), "needs `after`, the disturbance that it follows"
        if self.every_h and self.cycle_h <= 0:
            yield ("every_h",), "recurs with no gap and no duration; set every_h or duration_h"

    @property
    def cycle_h(self) -> float:
        """The mean time from one start to the next."""
        return sum(value.mean for value in (self.every_h, self.duration_h) if value)

    def matches(self, targets: Sequence[str]) -> list[str]:
        """Those of the scenario's targets that this one stands for."""
        if self.target in targets:
            return [self.target]
        head, star, tail = self.target.partition(".*.")
        if not star or head.count(".") != 1:
            return []
        return [t for t in targets if t.startswith(f"{head}.") and t.endswith(f".{tail}")]


def disturbance_problems(
    disturbances: Sequence[Disturbance], targets: Sequence[str], horizon_h: float
) -> Iterator[Problem]:
    """Targets that match nothing, cycles of `after`, and more episodes than a run can hold."""
    by_id = {d.id: d for d in disturbances}
    for row, disturbance in enumerate(disturbances):
        if not disturbance.matches(targets):
            hint = suggestion(disturbance.target, targets[:2000])
            yield (row, "target"), f"'{disturbance.target}' matches nothing in the scenario{hint}"
        if disturbance.after is not None and disturbance.after not in by_id:
            yield (row, "after"), unknown_id("disturbance", disturbance.after, by_id)
        chain = {disturbance.id: disturbance}
        last = disturbance
        while last.after in by_id and last.after not in chain:
            last = by_id[last.after]
            chain[last.id] = last
        if last.after == disturbance.id:
            yield (row, "after"), f"forms a cycle: {' -> '.join([*chain, disturbance.id])}"
        episodes = horizon_h / disturbance.redraw_h if disturbance.redraw_h else 1.0
        if last.every_h and last.cycle_h > 0 and (last.duration_h or last.probability < 1):
            episodes = max(episodes, horizon_h / last.cycle_h)
        for link in chain.values():
            episodes *= 1 if link.shared else len(link.matches(targets))
        if episodes > limits.EPISODES:
            field = "redraw_h" if disturbance.redraw_h else "every_h"
            yield (
                (row, field),
                f"gives about {episodes:.3g} episodes in a run; the limit is {limits.EPISODES:,}",
            )
