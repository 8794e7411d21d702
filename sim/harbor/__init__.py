"""The yacht harbor in a run."""

from sim.harbor.model import HarborModel

MODEL = HarborModel
