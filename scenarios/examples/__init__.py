"""The bundled examples: every scenario file in this folder."""

from pathlib import Path


def examples() -> dict[str, Path]:
    """Each example's file, by name."""
    files = Path(__file__).parent.glob("*.yaml")
    return dict(sorted((path.stem, path) for path in files))
