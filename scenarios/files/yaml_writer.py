"""YAML out, as a person would write it: a line for each setting and for each row."""

import re
from typing import Any

import yaml

from scenarios.files.numbers import tidy

_DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)
# Text such as 1e6 or 08, which YAML 1.2 takes for a number though PyYAML does not.
_NUMBER_LIKE = re.compile(r"[-+]?[\d.]+([eE][-+]?\d+)?")


def to_yaml(data: Any) -> str:
    node = _node(data, yaml.representer.SafeRepresenter(), inline=False)
    text: str = yaml.serialize(node, Dumper=_DUMPER, allow_unicode=True, width=2**30)
    return text


def _node(data: Any, scalars: Any, inline: bool) -> Any:
    if isinstance(data, dict):
        keys = sorted(data, key=lambda key: key != "id")
        pairs = [(_node(key, scalars, True), _node(data[key], scalars, inline)) for key in keys]
        return yaml.MappingNode("tag:yaml.org,2002:map", pairs, flow_style=inline)
    if isinstance(data, list):
        is_table = any(isinstance(item, dict) for item in data)
        items = [_node(item, scalars, True) for item in data]
        return yaml.SequenceNode("tag:yaml.org,2002:seq", items, flow_style=inline or not is_table)
    if isinstance(data, str) and (not data.isprintable() or _NUMBER_LIKE.fullmatch(data)):
        return yaml.ScalarNode("tag:yaml.org,2002:str", data, style='"')
    return scalars.represent_data(tidy(data))
