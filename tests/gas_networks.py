"""Small gas networks for tests, and the laws written out again in SI units."""

import math

from sim.future import Future
from sim.trace import Trace
from tests.support import scenario_of, simulator

SOUND = 8.314 * 288 / (0.02896 * 0.6)
SUPPLY = {"id": "S", "pressure_bar": 60}


def pipe(start, end, km=80, diameter=0.6):
    sizes = {"length_m": km * 1000, "diameter_m": diameter, "friction": 0.01}
    return {"id": f"{start}-{end}", "from": start, "to": end, **sizes}


def compressor(start, end, ratio, **more):
    return {"id": f"{start}-{end}", "from": start, "to": end, "ratio": ratio, **more}


def customer(name, kg_s, min_bar=40, **more):
    return {"id": name, "withdrawal_kg_s": kg_s, "min_bar": min_bar, "shortage_cost": 1, **more}


def upset(target, factor, start_h=0, **more):
    return {"id": target, "target": f"gas_network.{target}", "factor": factor} | {
        "start_h": start_h,
        **more,
    }


def network(nodes, pipes, compressors=(), upsets=(), **more):
    gas = {"temperature_k": 288, "specific_gravity": 0.6, **more}
    rows = {"nodes": list(nodes), "pipes": list(pipes), "compressors": list(compressors)}
    return scenario_of(gas_network=gas | rows, disturbances=list(upsets))


def boosted(ratio=1.3, upsets=(), kg_s=50, max_bar=80, **more):
    """A supply, a pipe, a compressor, a pipe, and a town that needs the compressor."""
    nodes = [SUPPLY, {"id": "A"}, {"id": "B", "max_bar": max_bar}, customer("T", kg_s, 53)]
    station = compressor("A", "B", ratio, max_ratio=1.6)
    return network(nodes, [pipe("S", "A"), pipe("B", "T")], [station], upsets, **more)


def resistance(km=80, diameter=0.6):
    """In bar^2 / (kg/s)^2."""
    return 0.01 * km * 1000 * SOUND / (diameter * (math.pi * diameter**2 / 4) ** 2) / 1e10


def far_end(bar, kg_s, km=80):
    return math.sqrt(bar**2 - resistance(km) * kg_s**2)


def linepack(one, other, km=80):
    mean = 2 / 3 * (one + other - one * other / (one + other))
    return math.pi * 0.6**2 / 4 * km * 1000 * mean * 1e5 / SOUND


def traced(scenario, plan=None, policy="follow"):
    """The network's outcome in one run, and the trace."""
    trace = Trace()
    return simulator(scenario, plan, policy).run(Future(), trace)["gas_network"], trace


def at_hour(trace, quantity, hour):
    return {k: float(v) for k, v in trace.sample("gas_network", quantity, hour).items()}
