"""Disturbances: for a while, a target is multiplied by a factor."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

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


def target_groups(targets: Iterable[str]) -> dict[str, list[str]]:
    """Each way to write a target, with the targets that it stands for. An id `*` means itself."""
    alone = {target: [target] for target in targets}
    starred = defaultdict(list)
    for target in alone:
        words = target.split(".")
        if len(words) > 3:
            starred[f"{words[0]}.{words[1]}.*.{words[-1]}"].append(target)
    return starred | alone


def disturbance_problems(
    disturbances: Sequence[Disturbance], targets: Sequence[str], horizon_h: float
) -> Iterator[Problem]:
    """Targets that match nothing, cycles of `after`, and more episodes than a run can hold."""
    groups, by_id = target_groups(targets), {d.id: d for d in disturbances}
    rows = {d.id: row for row, d in enumerate(disturbances)}
    for row, rule in enumerate(disturbances):
        if rule.target not in groups:
            hint = suggestion(rule.target, targets[:2000])
            yield (row, "target"), f"'{rule.target}' matches nothing in the scenario{hint}"
        if rule.after is not None and rule.after not in by_id:
            yield (row, "after"), unknown_id("disturbance", rule.after, by_id)
    leaders = {name: [d.after] if d.after in by_id else [] for name, d in by_id.items()}
    try:
        leaders_first = [by_id[name] for name in TopologicalSorter(leaders).static_order()]
    except CycleError as error:
        cycle = error.args[1][::-1]
        yield (rows[cycle[0]], "after"), f"forms a cycle: {' -> '.join(cycle)}"
        return
    episodes = _episodes(leaders_first, groups, horizon_h)
    if (total := sum(episodes.values())) > limits.EPISODES:
        most = by_id[max(episodes, key=episodes.__getitem__)]
        timing = ("redraw_h", "every_h", "after", "target")
        count = f"about {episodes[most.id]:.3g} episodes in a run"
        if episodes[most.id] <= limits.EPISODES:
            count += f", and all disturbances together {total:.3g}"
        yield (
            (rows[most.id], next(field for field in timing if getattr(most, field))),
            f"gives {count}; the limit is {limits.EPISODES:,}",
        )


def _episodes(
    leaders_first: Sequence[Disturbance], groups: Mapping[str, list[str]], horizon_h: float
) -> dict[str, float]:
    """About how many episodes each has in a run, over all its targets. A redraw counts as one."""
    starts: dict[str | None, float] = {}
    episodes = {}
    for rule in leaders_first:
        streams = 1 if rule.shared else len(groups.get(rule.target, ()))
        each = starts.get(rule.after, 1.0)
        if rule.every_h and rule.cycle_h > 0 and (rule.duration_h or rule.probability < 1):
            each = max(each, horizon_h / rule.cycle_h)
        starts[rule.id] = streams * each
        episodes[rule.id] = streams * max(each, horizon_h / (rule.redraw_h or math.inf))
    return episodes
