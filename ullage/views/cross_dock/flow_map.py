"""Flows drawn on a map, or in three layers where places have no coordinates."""

import math
from collections.abc import Mapping
from typing import Any

import altair as alt

from scenarios.cross_dock.dispatch import Lane, by_end, by_start
from scenarios.cross_dock.schema import CrossDock, Place
from ullage.views import style
from ullage.views.cross_dock.tables import DockCase
from ullage.views.parts import with_unit

Key = tuple[str, str]
Positions = dict[Key, tuple[float, float]]

_LOOKS = {
    "Plant": (style.GREEN, "triangle-up"),
    "Open dock": (style.BLUE, "square"),
    "Closed dock": (style.GREY, "triangle-down"),
    "Dock down": (style.RED, "cross"),
    "Center": (style.ORANGE, "circle"),
    "Center cut short": (style.PINK, "diamond"),
}
_MOST_ROWS = 2000
_MOST_LABELS = 60


def flow_map(
    case: DockCase,
    inbound: Mapping[Lane, float],
    outbound: Mapping[Lane, float],
    marks: Mapping[Key, str],
) -> Any:
    """`marks` gives the look of the places that are not plain plants, closed docks or centers."""
    system = case.system
    at, titles = _coordinates(system) or (_layers(system, inbound, outbound), None)
    volumes = {"plant": by_start(inbound), "dock": by_start(outbound), "center": by_end(outbound)}
    plain = {"plant": "Plant", "dock": "Closed dock", "center": "Center"}
    places = [
        {
            "x": x,
            "y": y,
            "id": name,
            "place": marks.get((kind, name), plain[kind]),
            "volume": volumes[kind].get(name, 0.0),
        }
        for (kind, name), (x, y) in at.items()
    ][:_MOST_ROWS]
    flows = [
        {
            **dict(zip(("x", "y", "x2", "y2"), at[start, a] + at[end, b], strict=True)),
            "lane": f"{a} to {b}",
            "leg": f"{start.capitalize()} to {end}",
            "volume": volume,
        }
        for start, end, lanes in (("plant", "dock", inbound), ("dock", "center", outbound))
        for (a, b), volume in lanes.items()
    ][:_MOST_ROWS]
    position = _axes(titles)
    layers = [_lines(flows, with_unit("Volume", case.volume))] if flows else []
    layers += _points(places)
    tallest = max(len(system.plants), len(system.docks), len(system.centers))
    height = 460 if titles else min(max(20 * tallest, 160), 900)
    drawn = alt.layer(*(layer.encode(**position) for layer in layers))
    return drawn.properties(height=height)


def _places(system: CrossDock) -> dict[Key, Place]:
    kinds = {"plant": system.plants, "dock": system.docks, "center": system.centers}
    return {(kind, place.id): place for kind, rows in kinds.items() for place in rows}


def _coordinates(system: CrossDock) -> tuple[Positions, tuple[str, str]] | None:
    places = _places(system)
    for east, north, titles in (
        ("x", "y", ("East (km)", "North (km)")),
        ("lon", "lat", ("Longitude (°)", "Latitude (°)")),
    ):
        at = {key: (getattr(p, east), getattr(p, north)) for key, p in places.items()}
        if all(x is not None for x, _ in at.values()):
            return at, titles
    return None


def _layers(
    system: CrossDock, inbound: Mapping[Lane, float], outbound: Mapping[Lane, float]
) -> Positions:
    """Plants and centers stand in the order of their main docks, so that few lines cross."""
    row = {dock.id: float(at) for at, dock in enumerate(system.docks)}
    level = {("dock", dock): at for dock, at in row.items()}
    level |= {("plant", p): row[d] for p, d in sorted(inbound, key=inbound.__getitem__)}
    level |= {("center", c): row[d] for d, c in sorted(outbound, key=outbound.__getitem__)}
    at: Positions = {}
    for column, kind in enumerate(("plant", "dock", "center")):
        keys = [key for key in _places(system) if key[0] == kind]
        keys.sort(key=lambda key: level.get(key, math.inf))
        at |= {key: (column, 1 - (n + 0.5) / len(keys)) for n, key in enumerate(keys)}
    return at


def _axes(titles: tuple[str, str] | None) -> dict[str, Any]:
    if titles:
        scale = alt.Scale(zero=False, padding=24, nice=False)
        return {
            "x": alt.X("x:Q", title=titles[0], scale=scale, axis=alt.Axis(grid=False)),
            "y": alt.Y("y:Q", title=titles[1], scale=scale, axis=alt.Axis(grid=False)),
        }
    names = "['Plants', 'Docks', 'Centers'][datum.value]"
    axis = alt.Axis(values=[0, 1, 2], labelExpr=names, grid=False, orient="top", title=None)
    return {
        "x": alt.X("x:Q", axis=axis, scale=alt.Scale(domain=[-0.1, 2.25], nice=False)),
        "y": alt.Y("y:Q", axis=None, scale=alt.Scale(domain=[0, 1])),
    }


def _lines(flows: list[dict[str, Any]], title: str) -> Any:
    legs = style.scale(["Plant to dock", "Dock to center"], [(6, 3), (1, 0)])
    width = alt.Scale(range=[0.7, 6], zero=True)
    return (
        style.chart(flows)
        .mark_rule(color=style.INK, opacity=0.7)
        .encode(
            x2="x2:Q",
            y2="y2:Q",
            strokeWidth=alt.StrokeWidth("volume:Q", title=title, scale=width).legend(tickCount=3),
            strokeDash=alt.StrokeDash("leg:N", title=None, scale=legs),
            tooltip=["lane:N", alt.Tooltip("volume:Q", format=",.4~r")],
        )
    )


def _points(places: list[dict[str, Any]]) -> list[Any]:
    present = {place["place"] for place in places}
    kinds = [kind for kind in _LOOKS if kind in present]
    colors, shapes = zip(*(_LOOKS[kind] for kind in kinds), strict=True)
    few = len(places) <= _MOST_LABELS
    named = places if few else [p for p in places if p["place"] in ("Open dock", "Dock down")]
    points = (
        style.chart(places)
        .mark_point(filled=True, size=130 if few else 45, opacity=1)
        .encode(
            color=alt.Color("place:N", title=None, scale=style.scale(kinds, colors)),
            shape=alt.Shape("place:N", title=None, scale=style.scale(kinds, shapes)),
            tooltip=["id:N", "place:N", alt.Tooltip("volume:Q", format=",.4~r")],
        )
    )
    text = {"align": "left", "dx": 8, "dy": -7, "color": style.INK, "limit": 120}
    labels = style.chart(named).mark_text(**text).encode(text="id:N")
    return [points, labels] if named else [points]
