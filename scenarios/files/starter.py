"""A bundled example as a file of one's own to edit."""

from itertools import takewhile
from pathlib import Path

from scenarios.errors import InputError, suggestion
from scenarios.examples import examples
from scenarios.files.atomic import write_bytes
from scenarios.files.csv_reader import table_files
from scenarios.files.loading import load_scenario
from scenarios.files.saving import YAML_SUFFIXES, is_folder, save, to_bytes
from scenarios.files.yaml_reader import read_yaml


def copy_example(example: str, path: str | Path, force: bool = False) -> None:
    """YAML keeps the example's comments; sheets get blanks and notes for all that can be added."""
    bundled = examples()
    if example not in bundled:
        hint = suggestion(example, bundled) or f"; the examples are {', '.join(bundled)}"
        raise InputError(f"{example}: there is no such bundled example{hint}")
    if not force and _is_taken(Path(path)):
        raise InputError(f"{path}: already exists; give --force to replace it")
    scenario = load_scenario(bundled[example])
    if is_folder(path) or Path(path).suffix.lower() not in ("", *YAML_SUFFIXES):
        save(scenario, path, template=True)
        return
    text = bundled[example].read_text(encoding="utf-8")
    if "base" in read_yaml(text, example):
        # Written out in full, so that all of it can be edited and it loads from any folder.
        opening = takewhile(lambda line: line.startswith("#"), text.splitlines(keepends=True))
        text = "".join(opening) + to_bytes(scenario, ".yaml").decode()
    write_bytes(path, text.encode())


def _is_taken(path: Path) -> bool:
    return bool(table_files(path)) if path.is_dir() else path.is_file()
