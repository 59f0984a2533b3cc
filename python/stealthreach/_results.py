"""The command's JSON as objects with arrays in them."""

from __future__ import annotations

import json
import re
from functools import cached_property
from typing import Any, Callable, Iterator, Mapping

import numpy as np

from . import _display
from ._scenario import Scenario

# These fields number sensors, inputs or rows. They stay lists of whole numbers.
_NUMBERING = re.compile(r"(attack|secured|ignored)\w*|sensors|inputs|states|targets|ties")


class Record(Mapping[str, Any]):
    """A JSON object. A field such as ``attainedDistance`` is an item, an attribute, and ``attained_distance``."""

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = dict(fields)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        for key in (name, re.sub("_(.)", lambda letter: letter[1].upper(), name)):
            if key in self._fields:
                return self._fields[key]
        raise AttributeError(f"There is no '{name}' here, only {', '.join(self._fields)}.")

    def __getitem__(self, key: str) -> Any:
        return self._fields[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __repr__(self) -> str:
        return _display.as_text(self)

    def _repr_html_(self) -> str:
        return _display.as_html(self)


class Result(Record):
    """What a command printed. A notebook shows the report if one was written, and else tables."""

    def __init__(self, text: str, report: str | None = None) -> None:
        fields = json.loads(text)
        super().__init__({key: _decoded(key, value, Record) for key, value in fields.items()})
        self.json = text
        """The document as the command printed it."""
        self._report = report
        self._read_model: Callable[[], dict[str, Any]] | None = None
        self._scenario: Scenario | None = None

    @cached_property
    def model(self) -> dict[str, Any]:
        """The model that the command designed, which every function takes."""
        if self._read_model is None:
            raise AttributeError("model")
        return self._read_model()

    @property
    def scenario(self) -> Scenario:
        """The signals and the trajectory of an attack or a simulation."""
        if self._scenario is None:
            raise AttributeError("scenario")
        return self._scenario

    def attach_model(self, read: Callable[[], dict[str, Any]]) -> None:
        self._read_model = read

    def attach_scenario(self, scenario: Scenario) -> None:
        self._scenario = scenario

    def _repr_html_(self) -> str:
        return super()._repr_html_() if self._report is None else _display.as_frame(self._report)


def model_from_json(text: str) -> dict[str, Any]:
    return {key: _decoded(key, value, dict) for key, value in json.loads(text).items()}


def _decoded(key: str, value: Any, mapping: Callable[[dict[str, Any]], object]) -> Any:
    if isinstance(value, dict):
        return mapping({name: _decoded(name, item, mapping) for name, item in value.items()})
    if not isinstance(value, list):
        return value
    if key in ("zeros", "poles") and any(isinstance(root, str) for root in value):
        return np.array([complex(str(root).replace("i", "j")) for root in value])
    if not _NUMBERING.fullmatch(key) and _is_array(value):
        return np.array(value, dtype=float)
    return [_decoded(key, item, mapping) for item in value]


def _is_array(items: list[Any]) -> bool:
    kinds = set(map(type, items))
    if kinds == {list}:
        return len(set(map(len, items))) == 1 and all(map(_is_array, items))
    return bool(kinds) and kinds <= {int, float, type(None)}
