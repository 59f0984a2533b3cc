"""One call of the command: keywords become flags, data become files, and its answer becomes objects."""

from __future__ import annotations

import json
import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterable, Mapping

import numpy as np

from ._errors import CheckFailed, InputError, NoAnswerError, StealthReachError, warn
from ._labels import in_order
from ._model import model_document
from ._process import execute
from ._results import Result

_ERRORS = {1: CheckFailed, 2: InputError, 3: NoAnswerError}
_INTERRUPTED = 130
_MODEL = "model.json"


class Call:
    """A context that owns the temporary files of one run."""

    def __init__(self, command: str, options: Mapping[str, Any]) -> None:
        self.command = command
        self.options = {name: value for name, value in options.items() if value is not None}
        self._progress = bool(self.options.pop("progress", True))
        self._temporary = tempfile.TemporaryDirectory(prefix="stealthreach-")
        self.folder = Path(self._temporary.name)

    def __enter__(self) -> Call:
        return self

    def __exit__(self, *error: object) -> None:
        self._temporary.cleanup()

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_bytes(text.encode())
        return self.folder / name

    def model(self, model: object) -> Path | str:
        if is_path(model):
            return path_text(model)
        if not isinstance(model, Mapping):
            raise InputError(f"A model is a path or a dict, but this is a {type(model).__name__}. A system goes in "
                             "the dict as {'plant': {'system': ...}}, and a design's model is result.model.")
        return self.file(_MODEL, json.dumps(model_document(model), allow_nan=False, separators=(",", ":")))

    def output(self, name: str) -> Path:
        """The file that the command writes: the caller's, or else a temporary one of this name."""
        return Path(self.options.setdefault("output", self.folder / name))

    def text(self, *arguments: object) -> str:
        """Runs the command, and returns what it printed."""
        words = [self.command, *map(path_text, arguments)]
        words += [flag for name, value in self.options.items() for flag in flags(name, value)]
        outcome = execute(words, self.folder, self._progress)
        errors = []
        for kind, raw in outcome.messages:
            message = self._without_temporary_place(raw)
            if kind == "warning":
                warn(message)
            elif kind == "note":
                print(f"note: {message}", file=sys.stderr)
            else:
                errors.append(message)

        if outcome.code == 0:
            return outcome.output
        if outcome.code == _INTERRUPTED:
            raise KeyboardInterrupt
        result = self._result(outcome.output) if outcome.code in _ERRORS and outcome.output.startswith("{") else None
        message = "\n".join(errors) or getattr(result, "summary", "") or getattr(result, "status", "")
        fallback = f"stealthreach {self.command} ended with exit code {outcome.code}. {outcome.console}".strip()
        raise _ERRORS.get(outcome.code, StealthReachError)(message or fallback, result)

    def result(self, *arguments: object) -> Result:
        self.options["json"] = True
        return self._result(self.text(*arguments))

    def _result(self, text: str) -> Result:
        report = Path(self.options["report"]) if "report" in self.options else None
        return Result(text, report.read_text(encoding="utf-8") if report and report.is_file() else None)

    def _without_temporary_place(self, message: str) -> str:
        message = re.sub(re.escape(str(self.folder / _MODEL)) + r"(, line \d+|:\d+)*: ", "", message)
        return message.replace(f"{self.folder}{os.sep}", "")


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def path_text(path: Any) -> str:
    if not is_path(path):
        raise InputError(f"A path is needed here, but this is a {type(path).__name__}.")
    text = os.fsdecode(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def flags(name: str, value: object) -> list[str]:
    """True is the bare flag. A list is one value with commas, and a list that holds lists repeats the flag."""
    flag = "--" + re.sub("(?<=[a-z])(?=[A-Z])|_", "-", name).lower()
    if value is None or isinstance(value, (bool, np.bool_)):
        return [flag] if value else []
    items = _items(flag, value)
    repeats = items if any(_is_list(item) for item in items) else [items]
    return [f"{flag}={','.join(_word(flag, word) for word in _items(flag, repeat))}" for repeat in repeats]


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, Mapping)) and (
        getattr(value, "ndim", 1) > 0)


def _items(flag: str, value: Any) -> list[Any]:
    items = list(in_order(value, flag)) if _is_list(value) else [value]
    if not items:
        raise InputError(f"{flag} got an empty list. Give it a value, or leave it out.")
    return items


def _word(flag: str, value: Any) -> str:
    if isinstance(value, (np.generic, np.ndarray)) and value.ndim == 0:
        value = value.item()
    if isinstance(value, (int, float)):
        return repr(value).removesuffix(".0")
    if not is_path(value) or value == "":
        raise InputError(f"{flag} takes a word, a path, a number or a list of them, but got {value!r}.")
    return os.fsdecode(value)
