"""The gas plant in simulation."""

from sim.gas.model import GasModel

MODEL = GasModel
