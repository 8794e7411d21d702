"""Charts as picture files. vl-convert aborts the process on what it cannot do, so we look first."""

import re
import sys
from typing import Any

from scenarios.errors import InputError

NO_ROOM = (
    "The chart engine reserves more address space than this process is allowed (ulimit -v), "
    "though it uses little of it; lift that limit to have the charts."
)
_ADDRESS_SPACE = 80 << 30
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def can_draw() -> bool:
    if sys.platform == "win32":
        return True
    import resource

    allowed, _ = resource.getrlimit(resource.RLIMIT_AS)
    return allowed == resource.RLIM_INFINITY or allowed >= _ADDRESS_SPACE


def picture(spec: dict[str, Any], form: str, **options: float) -> bytes:
    """A Vega-Lite chart as `svg`, `png` or `pdf`. Vega escapes its text, and may fetch nothing."""
    if not can_draw():
        raise InputError(NO_ROOM)
    import vl_convert

    draw = getattr(vl_convert, f"vegalite_to_{form}")
    content = draw(_legible(spec), allowed_base_urls=[], **options)
    return content.encode() if isinstance(content, str) else bytes(content)


def _legible(value: Any) -> Any:
    if isinstance(value, dict):
        return {_legible(key): _legible(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_legible(item) for item in value]
    return _NOT_XML.sub("\ufffd", value) if isinstance(value, str) else value
