"""The list of systems. Each has a subpackage of this name in scenarios, optim, sim and views."""

from importlib import import_module
from typing import Any

from scenarios.system import Spec

# Suppliers stand before those they supply: systems are planned in this order.
SYSTEMS: tuple[str, ...] = ("gas", "gas_network", "tank_farm", "fleet", "cross_dock", "harbor")

SPECS: dict[str, Spec[Any, Any]] = {
    name: import_module(f"scenarios.{name}").SPEC for name in SYSTEMS
}
