"""Reads the systems of SciPy and python-control by their attributes, without importing either."""

from __future__ import annotations

import numbers
import re
import sys
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ._errors import InputError


@dataclass
class System:
    """A linear system in the keys of a model file: either ``matrices`` or ``transfer``."""

    time: str | None
    """continuous or discrete, or None if the system does not say."""
    period: float | None = None
    matrices: dict[str, Any] = field(default_factory=dict)
    transfer: list[list[dict[str, Any]]] = field(default_factory=list)
    states: list[str] = field(default_factory=list)
    inputs: list[str] = field(default_factory=list)
    outputs: list[str] = field(default_factory=list)

    @property
    def gain(self) -> Any:
        """The matrix of a system that has no dynamics, and so suits any time base. Otherwise None."""
        if self.matrices:
            return self.matrices["D"] if self.matrices["A"].size == 0 else None
        entries = [entry for row in self.transfer for entry in row]
        if all(entry.keys() == {"num", "den"} and len(entry["num"]) == len(entry["den"]) == 1 for entry in entries):
            return [[entry["num"][0] / entry["den"][0] for entry in row] for row in self.transfer]
        return None

    def scale(self, sign: int) -> None:
        for key in self.matrices.keys() & {"C", "D"}:
            self.matrices[key] = sign * self.matrices[key]
        for entry in (entry for row in self.transfer for entry in row):
            key = "num" if "num" in entry else "gain"
            entry[key] = sign * entry[key]

    def add_delays(self, delays: Any, place: str) -> None:
        if self.matrices:
            raise InputError(f"{place} is for transfer functions. Beside a state-space system, give a delay to each of "
                             "plant.inputs or plant.sensors.")
        shape = (len(self.transfer), len(self.transfer[0]))
        table = np.full(shape, delays) if np.ndim(delays) == 0 else np.atleast_2d(delays)
        if table.shape != shape:
            raise InputError(f"{place} has the shape {table.shape}, but must be one number or sensors × inputs: "
                             f"{shape}.")
        for row, times in zip(self.transfer, table):
            for entry, time in zip(row, times):
                entry["delay"] = time


def feedback_sign(word: object, place: str) -> int:
    if not isinstance(word, str) or word not in ("negative", "positive"):
        raise InputError(f"{place} must be 'negative' or 'positive', since a system does not tell its sign. Say "
                         "'negative' for u = -K y, as in feedback(G, K), and 'positive' for u = K y.")
    return -1 if word == "negative" else 1


def is_system(value: object) -> bool:
    # Pandas also answers to the names of its columns.
    return hasattr(value, "dt") and not hasattr(value, "__array__")


def read_system(value: Any, place: str) -> System:
    """One system, or rows of single transfer functions and numbers."""
    if isinstance(value, (list, tuple)):
        return _from_rows(value, place)
    if not is_system(value):
        raise InputError(f"{place} is a {type(value).__name__}, but must be a system of SciPy or python-control.")
    if np.size(getattr(value, "tau", ())) > 0:
        raise InputError(f"{place} has internal delays. Give transfer functions, and their dead times as plant.delay.")

    system = System(*_time_base(value), states=_labels(value, "state"), inputs=_labels(value, "input"),
                    outputs=_labels(value, "output"))
    if all(hasattr(value, name) for name in "ABCD"):
        system.matrices = {name: _real(getattr(value, name), place) for name in "ABCD"}
    elif _is_scipy(value) and hasattr(value, "num"):
        system.transfer = [[_entry(row, value.den, place)] for row in np.atleast_2d(value.num)]
    elif _is_scipy(value):
        system.transfer = [[{"gain": _real(value.gain, place), "zeros": value.zeros, "poles": value.poles}]]
    elif hasattr(value, "num") and hasattr(value, "den"):
        system.transfer = [[_entry(n, d, place) for n, d in zip(*rows)] for rows in zip(value.num, value.den)]
    else:
        raise InputError(f"{place} is a {type(value).__name__}, which has neither state-space matrices nor a transfer "
                         "function. Linearise it, or fit a model to it.")
    return system


def _is_scipy(value: object) -> bool:
    signal = sys.modules.get("scipy.signal")
    return signal is not None and isinstance(value, (signal.lti, signal.dlti))


def _time_base(value: Any) -> tuple[str | None, float | None]:
    dt = value.dt
    if dt is None:
        return "continuous" if _is_scipy(value) else None, None
    if isinstance(dt, (bool, np.bool_)) and dt:
        return "discrete", None
    if dt == 0 and _is_scipy(value):
        raise InputError("A SciPy system with dt=0 is discrete to SciPy, but has no sample time. For continuous time, "
                         "leave dt out.")
    return ("continuous", None) if dt == 0 else ("discrete", float(dt))


def _labels(value: object, kind: str) -> list[str]:
    """The names of signals. python-control's own, u[0] and so on, count from 0 and are left out."""
    labels = [str(label) for label in getattr(value, f"{kind}_labels", None) or []]
    return [] if all(re.fullmatch(rf"[uxy]\[{i}\]", label) for i, label in enumerate(labels)) else labels


def _real(values: Any, place: str) -> Any:
    array = np.asarray(values)
    if np.any(np.imag(array)):
        raise InputError(f"{place} has complex coefficients. A model is real.")
    return np.real(array).astype(float)


def _entry(num: Any, den: Any, place: str) -> dict[str, Any]:
    return {"num": np.atleast_1d(_real(num, place)), "den": np.atleast_1d(_real(den, place))}


def _from_rows(rows: Any, place: str) -> System:
    if not rows or not all(isinstance(row, (list, tuple)) and row for row in rows):
        raise InputError(f"{place} must be a system, or rows of them as in [[g11, g12], [g21, g22]].")
    whole = System(None)
    for row in rows:
        whole.transfer.append([])
        for item in row:
            part = System(None, transfer=[[_entry(item, 1, place)]]) if isinstance(item, numbers.Real) else (
                read_system(item, f"An entry of {place}"))
            if [len(entries) for entries in part.transfer] != [1]:
                raise InputError(f"Each entry of {place} must be a number or a single transfer function.")
            if len({whole.time, part.time} - {None}) > 1 or len({whole.period, part.period} - {None}) > 1:
                raise InputError(f"The entries of {place} differ in their dt.")
            whole.time, whole.period = whole.time or part.time, whole.period or part.period
            whole.transfer[-1].append(part.transfer[0][0])
    return whole
