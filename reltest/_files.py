"""Writing files so that nothing is lost."""

import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from reltest._checks import brief

PathLike = str | os.PathLike[str]


def as_path(path: object, name: str = "path") -> Path:
    """A checked file name."""
    if not isinstance(path, str | os.PathLike) or not os.fspath(path) or "\0" in str(path):
        raise ValueError(f"{name} must be a file name, got {brief(path)}")
    return Path(path)


def check_target(path: PathLike, inputs: Iterable[PathLike | None] = ()) -> Path:
    """Refuse a place that cannot be written, or that is one of the `inputs` under any name."""
    target = as_path(path)
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot write {target}: it is a folder or a device; name a file")
    if not target.resolve().parent.is_dir():
        raise ValueError(f"cannot write {target}: the folder {target.parent} does not exist")
    for source in inputs:
        if source and target.exists() and os.path.exists(source) and target.samefile(source):
            raise ValueError(f"cannot write {target}: it is an input; choose another name")
    return target


def write_atomically(
    path: PathLike, data: str | bytes, *, inputs: Iterable[PathLike | None] = ()
) -> None:
    """Write the whole file or leave what was there. Text is written as UTF-8."""
    target = check_target(path, inputs).resolve()
    scratch = target.with_name(f".reltest-{secrets.token_hex(8)}.tmp")
    try:
        with scratch.open("xb") as file:
            file.write(data.encode("utf-8", "replace") if isinstance(data, str) else data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from error
    finally:
        scratch.unlink(missing_ok=True)
