"""The tank farm in a run."""

from sim.tank_farm.model import TankFarmModel

MODEL = TankFarmModel
