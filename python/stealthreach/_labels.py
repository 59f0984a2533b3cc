"""The command reads arrays by place. So labels, such as those of pandas, are matched by name here, or refused."""

from __future__ import annotations

from collections import Counter
from typing import Any, Mapping, Optional, Sequence, Union

import numpy as np

from ._errors import InputError

Axis = Optional[Union[str, list[str]]]
"""The names along an axis: a list, or the letter of default names such as y1, or None if it has no names."""


def _is_labelled(value: object) -> bool:
    """Whether it is a Series, a DataFrame, or any other array that has labels."""
    return bool(getattr(getattr(value, "dtype", None), "names", None)) or (
        hasattr(value, "__array__") and any(hasattr(value, name) for name in ("axes", "columns", "coords")))


def labels(axis: Any) -> list[str]:
    """The labels along an axis of pandas. Its own numbering from 0 is none."""
    words = [str(label) for label in axis]
    is_numbering = words == [str(i) for i in range(len(words))] and not any(isinstance(label, str) for label in axis)
    return [] if is_numbering else words


def in_order(value: Any, place: str, axes: Any = ()) -> Any:
    """The value with each labelled array in it as a plain one, in the order of the names along its axes.

    ``axes`` mirrors the value: a tuple of ``Axis`` for an array, and a dict or a function that gives one for a mapping.
    """
    if _is_labelled(value):
        return _matched(value, place, axes if isinstance(axes, tuple) else ())
    if isinstance(value, Mapping):
        keys = axes(value) if callable(axes) else {"diag": axes} if isinstance(axes, tuple) else axes
        return {key: in_order(item, f"{place}.{key}".lstrip("."), keys.get(key, ())) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        # The items of a matrix are its rows.
        return [in_order(item, place, axes[-1:] if isinstance(axes, tuple) else axes) for item in value]
    return value


def _matched(value: Any, place: str, axes: Sequence[Axis]) -> Any:
    if not hasattr(value, "iloc"):
        raise InputError(f"{place} is a {type(value).__name__} with labels, which are matched only for pandas. Give a "
                         "Series or a DataFrame, or a plain array in the model's order.")
    array = np.asarray(value)
    if not axes and array.ndim == 1 and all(isinstance(item, str) for item in array):
        return array

    for number, axis in enumerate(value.axes):
        # A Series may be a row or a column, and so may a DataFrame that stands for a vector.
        choices = [axes[number]] if len(axes) == array.ndim else list(axes)
        is_lone = len(axis) == 1 and (len(axes) < array.ndim or all(choice is None for choice in choices))
        if labels(axis) and not is_lone:
            array = array.take(_places(labels(axis), choices, place), number)
    return array


def _places(given: list[str], choices: list[Axis], place: str) -> list[int]:
    """For each of the model's names, the place of its label."""
    known = [[f"{names}{i + 1}" for i in range(len(given))] if isinstance(names, str) else names
             for names in choices if names is not None]
    orders = {tuple(map(given.index, names)) for names in known if Counter(names) == Counter(set(given))}
    if len(orders) == 1 and len(set(given)) == len(given):
        return list(orders.pop())
    expected = f"the names there are {' or '.join(map(str, known))}" if known else "nothing there has a name"
    raise InputError(f"{place} has the labels {given}, but {expected}. Labels must be the model's names, each once. "
                     "To go by place, put the entries in the model's order and give .to_numpy().")


def as_list(signals: Any, place: str) -> list[Any]:
    signals = in_order(signals, place)
    is_one = isinstance(signals, (str, Mapping)) or not np.iterable(signals)
    return [] if signals is None else [signals] if is_one else list(signals)


def names_of(plant: Mapping[str, Any], key: str) -> list[Any]:
    return [signal.get("name") if isinstance(signal, Mapping) else signal
            for signal in as_list(plant.get(key), f"plant.{key}")]


def axis_of(plant: Mapping[str, Any], key: str) -> Axis:
    letter = {"states": "x", "inputs": "u", "sensors": "y"}[key]
    return [str(name).strip() for name in names_of(plant, key)] or letter


def without_labels(model: Mapping[str, Any]) -> Any:
    """The model with each labelled array in the order of the plant's signals."""
    plant = model["plant"] if isinstance(model.get("plant"), Mapping) else {}
    x, u, y = (axis_of(plant, key) for key in ("states", "inputs", "sensors"))
    e, has_states = plant.get("E"), plant.get("transfer") is None
    is_on_inputs = e.strip() == "B" if isinstance(e, str) else not has_states and plant.get("disturbance") is None
    v = u if is_on_inputs else x if has_states and e is None else None
    eta = y if plant.get("F") is None else None
    shown = x if has_states else y
    matrices = {"A": (x, x), "B": (x, u), "C": (y, x)}
    return in_order(model, "", {
        "plant": {**matrices, "D": (y, u), "E": (x, None), "F": (y, None), "operatingPoint": (x,), "transfer": (y, u),
                  "disturbance": (y, None),
                  "uncertainty": {key: {"relative": axes, "absolute": axes} for key, axes in matrices.items()}},
        "noise": {key: {"peak": (n,), "std": (n,), "weight": (n, n), "covariance": (n, n)}
                  for key, n in (("process", v), ("sensor", eta))},
        "controller": {"K": (u, x), "B": (None, y), "C": (u, None), "D": (u, y), "transfer": (u, y),
                       "lqr": {"Q": (shown, shown), "R": (u, u)}},
        "observer": {"L": (x, y), "kalman": {"Q": (v, v), "R": (eta, eta)}},
        "monitor": lambda monitor: _monitor_axes(monitor, y),
        "critical": {"c": (x,)},
        "performance": {"Cs": (None, shown), "Ds": (None, u), "D1": (None, eta), "D2": (None, v)},
    })


def _monitor_axes(monitor: Mapping[str, Any], sensors: Axis) -> dict[str, Any]:
    def name(sensor: Any) -> str:
        word = str(sensor).strip().removesuffix("" if isinstance(sensor, str) else ".0")
        if isinstance(sensors, list):
            return {str(i): name for i, name in enumerate(sensors, 1) if str(i) not in sensors}.get(word, word)
        return f"{sensors}{word}" if word.isdigit() else word

    own = [name(sensor) for sensor in as_list(monitor.get("sensors"), "monitor.sensors")] or sensors
    return {"Pi": (own, own), "weight": (own, own), **dict.fromkeys(("threshold", "bias", "min", "max"), (own,))}
