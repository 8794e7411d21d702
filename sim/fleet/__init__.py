"""Trucks queue, load, drive, unload and return; stations sell what they bring."""

from sim.fleet.model import FleetModel

MODEL = FleetModel
