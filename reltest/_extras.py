"""Optional dependencies."""

from importlib.util import find_spec


class MissingExtraError(ImportError):
    """An optional part of reltest is needed and is not installed."""


def require(module: str, extra: str) -> None:
    """Raise an error that names the extra to install, unless `module` can be imported."""
    if find_spec(module) is None:
        raise MissingExtraError(
            f"this needs {module}, which comes with reltest's '{extra}' extra. "
            f'In a copy of the reltest repository run: python -m pip install ".[{extra}]"'
        )
