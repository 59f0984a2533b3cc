"""A scenario file as arrays."""

from __future__ import annotations

import csv
import io
import re
from pathlib import Path
from typing import Any, Iterator, Mapping

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._labels import in_order


class Scenario(Mapping[str, NDArray[np.float64]]):
    """Arrays with a row for each step. The columns ``delta1, delta2`` are ``delta``, and ``state:h1`` is in ``state``.

    An array or a single column is also an item: ``scenario["delta"]``, ``scenario["state:h1"]``. ``headings`` has the
    headings of each array's columns.
    """

    def __init__(self, arrays: Mapping[str, Any], headings: Mapping[str, list[str]] | None = None) -> None:
        known = headings or getattr(arrays, "headings", {})
        self._arrays = {name: _steps(name, array, known.get(name)) for name, array in arrays.items()}
        self.headings: dict[str, list[str]] = {
            name: known.get(name) or _default_headings(name, array) for name, array in self._arrays.items()}

    @staticmethod
    def read(path: Path) -> Scenario:
        """Reads a file that the command wrote."""
        with path.open(encoding="utf-8-sig", newline="") as file:
            headings = next(csv.reader([file.readline()]))
            lines = file.readlines()
        table = np.loadtxt(lines, delimiter=",", ndmin=2) if lines else np.empty((0, len(headings)))
        groups: dict[str, list[int]] = {}
        for column, heading in enumerate(headings):
            groups.setdefault(re.sub(r":.*|\d+$", "", heading), []).append(column)
        return Scenario(
            {name: table[:, at[0] if headings[at[0]] == name and len(at) == 1 else at] for name, at in groups.items()},
            {name: [headings[column] for column in at] for name, at in groups.items()})

    def csv(self) -> str:
        """The text of a scenario file."""
        lengths = {name: len(array) for name, array in self._arrays.items()}
        if len(set(lengths.values())) != 1:
            raise InputError(f"Each signal needs one row for each step, but their rows are {lengths}.")
        whole = self if "k" in self._arrays else Scenario({"k": range(max(lengths.values())), **self}, self.headings)
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(heading for group in whole.headings.values() for heading in group)
        for row in np.column_stack(list(whole.values())).tolist():
            writer.writerow(repr(number).removesuffix(".0") for number in row)
        return text.getvalue()

    def __getitem__(self, key: str) -> NDArray[np.float64]:
        if key in self._arrays:
            return self._arrays[key]
        for name, group in self.headings.items():
            if key in group:
                return self._arrays[name].reshape(-1, len(group))[:, group.index(key)]
        raise KeyError(key)

    def __getattr__(self, name: str) -> NDArray[np.float64]:
        if name.startswith("_") or name not in self._arrays:
            raise AttributeError(name)
        return self._arrays[name]

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ("_arrays", "headings"):
            super().__setattr__(name, value)
        else:
            self._arrays[name] = _steps(name, value, self.headings.get(name))
            self.headings.setdefault(name, _default_headings(name, self._arrays[name]))

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return "Scenario(" + ", ".join(f"{name}: {array.shape}" for name, array in self._arrays.items()) + ")"


def _steps(name: str, array: Any, headings: list[str] | None) -> NDArray[np.float64]:
    """Rows are steps, which have no names. The columns of a DataFrame are matched to their headings."""
    axes = (None, headings or name)[:np.ndim(array)]
    return np.array(in_order(array, f"The signal {name}", axes), dtype=float, ndmin=1)


def _default_headings(name: str, array: NDArray[np.float64]) -> list[str]:
    if name == "k" or re.search(r":|\d$", name):
        return [name]
    return [f"{name}{number}" for number in range(1, 1 + (array.shape[1] if array.ndim > 1 else 1))]
