"""The cross-dock network in motion."""

from sim.cross_dock.model import CrossDockModel

MODEL = CrossDockModel
