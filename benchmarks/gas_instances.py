"""Random gas plants with seasonal demand, for benchmarks and tests."""

from typing import Any

import numpy as np


def random_plant(seed: int, products: int = 4, periods: int = 12) -> dict[str, Any]:
    """A scenario's `gas` section, in which capacity, labor and storage can each be what binds."""
    draw = np.random.default_rng(seed).uniform
    sizes, hours = 10 ** draw(2, 4, products), draw(0.02, 0.5, products)
    crew = float(sizes @ hours) / 160
    goods, demand = [], []
    for p in range(products):
        size, cost, peak = float(sizes[p]), draw(5, 50), draw(0, 2 * np.pi)
        goods.append(
            {
                "id": f"P{p + 1}",
                "capacity": size * draw(0.8, 1.4),
                "regular_cost": cost,
                "overtime_cost": cost * draw(1, 1.3),
                "import_cost": cost * draw(1.2, 4),
                "import_max": size * max(0.0, draw(-0.2, 0.3)),
                "holding_cost": cost * draw(0.01, 0.3),
                "shortage_cost": cost * draw(4, 10),
                "regular_hours": float(hours[p]),
                "overtime_hours": float(hours[p]) * 1.1,
                "initial": size * draw(0, 0.2),
            }
        )
        for t in range(periods):
            middle = size * (1 + 0.4 * np.sin(peak + 2 * np.pi * t / 12))
            corners = dict(zip("abcd", np.sort(middle * draw(0.8, 1.2, 4)).tolist(), strict=True))
            demand.append({"product": f"P{p + 1}", "period": t + 1, **corners})
    shared = {
        "hiring_cost": draw(200, 3000),
        "firing_cost": draw(200, 6000),
        "storage": float(sizes.sum()) * draw(0.2, 1.5),
        "max_workers": crew * draw(0.7, 1.5),
        "max_overtime_h": crew * 160 * draw(0.1, 0.5),
    }
    return {
        "hours_per_worker": 160,
        "initial_workers": crew * draw(0, 1),
        "products": goods,
        "periods": [
            {"id": t + 1, "wage": draw(18, 22), "overtime_wage": draw(28, 36), **shared}
            for t in range(periods)
        ],
        "demand": demand,
    }
