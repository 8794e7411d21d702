"""The command that opens the app."""

import os
import tomllib
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import ullage

_SCRIPT = Path(ullage.__file__).parent / "ui" / "entry" / "streamlit_app.py"


def app(
    scenario: Annotated[
        str | None, Argument(metavar="[SCENARIO]", help="A file or an example to open first.")
    ] = None,
    workspace: Annotated[
        Path | None,
        Option(metavar="FOLDER", help="Where work is kept [default: your data folder]."),
    ] = None,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Any address but loopback needs sign-in.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None, Option(metavar="N", min=1, max=65535, help="[default: 8501, or the next free]")
    ] = None,
    browser: Annotated[bool, Option(help="Open a browser.")] = True,
) -> None:
    """Open the app in a browser."""
    from ullage.workspace import access, launch

    access.check_address(host, access.read_roster(_secrets()))
    os.environ.update(launch.environment(workspace, scenario))

    from streamlit.web.cli import main as streamlit

    flags = {
        "server.address": host,
        "server.port": port,
        "server.headless": None if browser else "true",
        "browser.gatherUsageStats": "false",
    }
    given = [f"--{name}={value}" for name, value in flags.items() if value is not None]
    streamlit(["run", str(_SCRIPT), *given], prog_name="streamlit")


def _secrets() -> dict[str, Any]:
    """As Streamlit will read them: the working folder's sections over the home folder's."""
    secrets: dict[str, Any] = {}
    for folder in (Path.home(), Path.cwd()):
        path = folder / ".streamlit" / "secrets.toml"
        try:
            secrets |= tomllib.loads(path.read_text("utf-8")) if path.exists() else {}
        except (OSError, ValueError) as error:
            raise ullage.InputError(f"{path}: cannot be read: {error}") from error
    return secrets
