"""YAML and JSON. Scalars stay as typed: the schema decides which of them are numbers."""

import json
from pathlib import Path
from typing import Any

import yaml

from scenarios.document import Located
from scenarios.errors import InputError


def read_document(path: Path) -> dict[str, Any]:
    try:
        text = path.read_text(encoding="utf-8-sig")
        if path.suffix.lower() == ".json":
            data = json.loads(text, parse_float=str)
        else:
            node = yaml.compose(text, Loader=yaml.SafeLoader)
            data = _plain(node, str(path)) if node else None
    except (OSError, ValueError, yaml.YAMLError) as error:
        raise InputError(f"{path}: cannot be read: {error}") from error
    if not isinstance(data, dict):
        raise InputError(f"{path}: must hold a mapping of keys to values")
    return data


def _plain(node: yaml.Node, source: str) -> Any:
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, source) for item in node.value]
    if isinstance(node, yaml.MappingNode):
        mapping = Located(f"{source}, line {node.start_mark.line + 1}")
        for key, value in node.value:
            place = f"{source}, line {key.start_mark.line + 1}"
            mapping.put(str(key.value), _plain(value, source), place)
        return mapping
    return None if node.tag.endswith(":null") else node.value


def to_json(data: Any) -> str:
    return json.dumps(data, indent=1, ensure_ascii=False, allow_nan=False) + "\n"


def to_yaml(data: Any) -> str:
    return yaml.safe_dump(data, sort_keys=False, default_flow_style=None, allow_unicode=True)
