"""The gas network in a run: pressures move in implicit steps, and only while they change."""

from sim.gas_network.model import GasNetworkModel

MODEL = GasNetworkModel
