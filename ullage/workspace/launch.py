"""What `ullage app` tells its pages, through the environment. `streamlit run` reads it too."""

import os
from pathlib import Path

from scenarios.examples import examples
from scenarios.files import load_scenario
from ullage.workspace.database import Workspace, default_folder

_WORKSPACE, _SCENARIO = "ULLAGE_WORKSPACE", "ULLAGE_SCENARIO"
_FIRST_EXAMPLES = ("supply-chain", "tank-farm")


def environment(folder: Path | None, scenario: str | None) -> dict[str, str]:
    """Both are tried here, so that a fault shows in the terminal before the server starts."""
    scenario = scenario or opening_scenario()
    load_scenario(scenario)
    return {_WORKSPACE: str(Workspace(folder or workspace_folder()).folder), _SCENARIO: scenario}


def workspace_folder() -> Path:
    return Path(os.environ.get(_WORKSPACE) or default_folder())


def opening_scenario() -> str:
    """A path or an example's name."""
    return os.environ.get(_SCENARIO) or next(n for n in _FIRST_EXAMPLES if n in examples())
