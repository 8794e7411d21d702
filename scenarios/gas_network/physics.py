"""The laws of an isothermal ideal gas, with pressures in bar and flows in kg/s."""

import math

import numpy as np
from numpy.typing import NDArray

from scenarios.gas_network.schema import GasNetwork, Pipe

Vector = NDArray[np.float64]
Mask = NDArray[np.bool_]

PASCALS = 1e5
SECONDS = 3600.0
_GAS_CONSTANT = 8.314
_AIR_KG_MOL = 0.02896


def sound_speed_squared(network: GasNetwork) -> float:
    """Pressure over density, in m2/s2."""
    return _GAS_CONSTANT * network.temperature_k / (_AIR_KG_MOL * network.specific_gravity)


def _area(pipe: Pipe) -> float:
    return math.pi * pipe.diameter_m**2 / 4


def resistance(network: GasNetwork, pipe: Pipe) -> float:
    """The constant in p_from^2 - p_to^2 = resistance * flow * |flow|."""
    friction = pipe.friction * pipe.length_m * sound_speed_squared(network)
    return friction / (pipe.diameter_m * _area(pipe) ** 2) / PASCALS**2


def kg_per_bar(network: GasNetwork, pipe: Pipe) -> float:
    """The pipe's linepack for each bar of its mean pressure."""
    return _area(pipe) * pipe.length_m * PASCALS / sound_speed_squared(network)


def mean_pressure(one: Vector, other: Vector) -> Vector:
    """Along pipes with these pressures at their ends."""
    both = np.maximum(one + other, 1e-300)
    return 2 / 3 * (both - one * other / both)


def fuel_share(network: GasNetwork, ratio: Vector) -> Vector:
    """The kg of fuel that compress one kg: the adiabatic work over the fuel's useful heat."""
    exponent = 1 - 1 / network.heat_capacity_ratio
    work = sound_speed_squared(network) / exponent * (ratio**exponent - 1)
    return work / (network.efficiency * network.heating_value_mj_kg * 1e6)


def fuel_rate(network: GasNetwork, ratio: Vector, flow: Vector) -> Vector:
    """Each compressor's fuel in kg/s. Gas that runs backward expands, and takes none."""
    return fuel_share(network, ratio) * np.maximum(flow, 0.0)
