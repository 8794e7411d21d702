"""Plan fuel supply, run the plans through disturbed futures, and compare them.

The names in `__all__` are the public API. They load on first use, so `ullage --help` is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from scenarios.errors import (
    BrokenPlanError,
    InfeasibleError,
    InputError,
    NoPlanFoundError,
    UllageError,
)

if TYPE_CHECKING:
    from ullage.api import (
        Plan,
        Result,
        Scenario,
        check,
        compare,
        harden,
        load,
        load_plan,
        plan,
        report,
        save,
        simulate,
        stress,
    )

__version__ = "0.1.0"
__all__ = [
    "BrokenPlanError",
    "InfeasibleError",
    "InputError",
    "NoPlanFoundError",
    "Plan",
    "Result",
    "Scenario",
    "UllageError",
    "check",
    "compare",
    "harden",
    "load",
    "load_plan",
    "plan",
    "report",
    "save",
    "simulate",
    "stress",
]


def __getattr__(name: str) -> Any:
    if name in __all__:
        return getattr(import_module("ullage.api"), name)
    raise AttributeError(f"module 'ullage' has no attribute '{name}'")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
