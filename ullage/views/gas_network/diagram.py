"""The network drawn, colored by pressure."""

from collections.abc import Collection, Mapping
from typing import Any

import altair as alt

from scenarios.gas_network.schema import Branch, GasNetwork
from ullage.views.gas_network.positions import positions
from ullage.views.gas_network.tables import role
from ullage.views.style import INK, RED, chart, scale

MOST_ROWS = 5000
_NAMED_UP_TO = 60
_LABELED_UP_TO = 20
_ROLES = ("supply", "injection", "customer", "junction")
_ROLE_SHAPES = ("square", "triangle-up", "circle", "diamond")
_KINDS = ("pipe", "compressor", "out of service")


def fits(network: GasNetwork) -> bool:
    return max(len(network.nodes), len(network.pipes) + len(network.compressors)) <= MOST_ROWS


def diagram(
    network: GasNetwork,
    pressure: Mapping[str, float],
    flow: Mapping[str, float],
    ratio: Mapping[str, float],
    bar_range: tuple[float, float],
    served: Mapping[str, float] | None = None,
    out: Collection[str] = (),
) -> Any:
    """`out` holds the targets that are at 0, such as `pipe.P1.available`."""
    at, served = positions(network), served or {}
    nodes = [
        {"name": n.id, "role": role(n), "x": at[n.id][0], "y": at[n.id][1], "min": n.min_bar}
        | {"bar": pressure[n.id], "served": served.get(n.id, 1.0 if n.is_customer else None)}
        | {"label": _label(pressure[n.id], served.get(n.id, 1.0))}
        for n in network.nodes
    ]

    def line(kind: str, branch: Branch, doing: str) -> dict[str, Any]:
        (x, y), (x2, y2) = at[branch.source], at[branch.to]
        state = "out of service" if f"{kind}.{branch.id}.available" in out else kind
        row = {"name": f"{kind} {branch.id}", "kind": state, "doing": doing}
        return row | {"x": x, "y": y, "x2": x2, "y2": y2}

    lines = [line("pipe", p, f"{flow[p.id]:,.1f} kg/s") for p in network.pipes]
    lines += [line("compressor", c, f"ratio {ratio[c.id]:.3f}") for c in network.compressors]
    place = {
        "x": alt.X("x:Q", axis=None, scale=alt.Scale(zero=False, nice=False, padding=45)),
        "y": alt.Y("y:Q", axis=None, scale=alt.Scale(zero=False, nice=False, padding=35)),
    }
    size = min(max(5000 // len(nodes), 20), 260)
    layers = [_lines(lines).encode(**place)] if lines else []
    layers.append(_nodes(nodes, bar_range, size).encode(**place))
    if curtailed := [row for row in nodes if served.get(str(row["name"]), 1.0) < 1]:
        ring = chart(curtailed).mark_point(size=3 * size, color=RED, strokeWidth=2.5, opacity=1)
        layers.append(ring.encode(**place))
    for field, side, most in (("name:N", -1, _NAMED_UP_TO), ("label:N", 1, _LABELED_UP_TO)):
        if len(nodes) <= most:
            words = chart(nodes).mark_text(dy=side * (6 + size**0.5), color=INK, fontSize=11)
            layers.append(words.encode(text=field, **place))
    return alt.layer(*layers).properties(height=380)


def _label(bar: float, served: float) -> str:
    return f"{bar:.1f}" if served >= 1 else f"{bar:.1f}, gets {served:.0%}"


def _lines(rows: list[dict[str, Any]]) -> Any:
    return (
        chart(rows)
        .mark_rule(color=INK)
        .encode(
            x2="x2:Q",
            y2="y2:Q",
            strokeWidth=alt.StrokeWidth("kind:N", scale=scale(_KINDS, (2, 7, 2)), title="Line"),
            strokeDash=alt.StrokeDash(
                "kind:N", scale=scale(_KINDS, ((1, 0), (1, 0), (3, 4))), title="Line"
            ),
            tooltip=[alt.Tooltip("name:N", title="Name"), alt.Tooltip("doing:N", title="Now")],
        )
    )


def _nodes(rows: list[dict[str, Any]], bar_range: tuple[float, float], size: int) -> Any:
    colors = alt.Scale(scheme="viridis", domain=[bar_range[0], max(bar_range[1], bar_range[0] + 1)])
    return (
        chart(rows)
        .mark_point(size=size, opacity=1, stroke=INK, strokeWidth=1)
        .encode(
            fill=alt.Fill(
                "bar:Q", scale=colors, title="Pressure (bar)", legend=alt.Legend(gradientLength=110)
            ),
            shape=alt.Shape("role:N", scale=scale(_ROLES, _ROLE_SHAPES), title="Node"),
            tooltip=[
                alt.Tooltip("name:N", title="Node"),
                alt.Tooltip("bar:Q", title="Pressure (bar)", format=".2f"),
                alt.Tooltip("min:Q", title="Minimum (bar)", format=".2f"),
                alt.Tooltip("served:Q", title="Demand served", format=".0%"),
            ],
        )
    )
