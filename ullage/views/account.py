"""A plain account of one run: what happened, and what followed from it."""

from collections import Counter

from scenarios.links import split
from scenarios.scenario import Scenario
from sim.trace import Event, Trace
from ullage.views import systems
from ullage.views.parts import Table, number

_MOST_OF_A_KIND = 3
_SLIGHT = 0.2
"""A factor this near to 1 is everyday noise, which the account leaves out."""


def account(
    scenario: Scenario, trace: Trace, since_h: float = 0.0, until_h: float | None = None
) -> Table:
    """Shocks and their consequences in order of time; a consequence names its likely cause.

    That is the latest shock in its own system or upstream of it. Only `stress` proves causes.
    """
    upstream = _upstream(scenario)
    shocks: list[Event] = []
    under_way: set[str] = set()
    told: Counter[tuple[str, ...]] = Counter()
    rows, left_out = [], 0
    for event in sorted(trace.events, key=lambda event: event.time_h):
        target, cause = f"{event.system}.{event.subject}", ""
        if event.factor is not None:
            severe = abs(event.factor - 1) >= _SLIGHT
            if severe == (target in under_way):
                continue
            (under_way.add if severe else under_way.remove)(target)
            shocks += [event] * severe
        elif event.trouble:
            cause = _likely_cause(event, shocks, upstream[event.system])
        elif event.event != "replan":
            continue
        if event.time_h < since_h or (until_h is not None and event.time_h > until_h):
            continue
        told[target, event.event] += 1
        if told[target, event.event] > _MOST_OF_A_KIND:
            left_out += 1
        else:
            rows.append((round(event.time_h, 1), systems.title(event.system), event.text, cause))
    note = f"{left_out:,} repeats of these events are left out." if left_out else ""
    return Table("What happened", ("Hour", "Where", "What", "Follows"), rows, note)


def _upstream(scenario: Scenario) -> dict[str, set[str]]:
    """Each system with all that supply it, directly or not."""
    found = {name: {name} for name in scenario.systems}
    for name in scenario.systems:
        for link in scenario.links:
            if split(link.to)[0] == name:
                found[name] |= found[split(link.source)[0]]
    return found


def _likely_cause(event: Event, shocks: list[Event], upstream: set[str]) -> str:
    near = [shock for shock in shocks if shock.system in upstream]
    if not near:
        return ""
    named = [shock for shock in near if f".{event.subject}." in shock.subject]
    shock = (named or near)[-1]
    delay = round(event.time_h - shock.time_h, 1)
    return f"{shock.cause}, {number(delay)} h earlier" if delay else str(shock.cause)
