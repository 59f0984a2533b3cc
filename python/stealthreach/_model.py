"""A dict with arrays and systems in it, as the JSON of a model file. The command checks what it means."""

from __future__ import annotations

import math
import numbers
import os
from typing import Any, Mapping

import numpy as np

from ._errors import InputError, warn
from ._labels import as_list, axis_of, in_order, names_of, without_labels
from ._systems import System, feedback_sign, is_system, read_system


def model_document(model: Mapping[str, Any]) -> dict[str, Any]:
    document = dict(model)
    for key in ("plant", "controller"):
        if is_system(document.get(key)):
            document[key] = {"system": document[key]}
    plant, controller = document.get("plant"), document.get("controller")
    has_system = isinstance(plant, Mapping) and plant.get("system") is not None
    if isinstance(plant, Mapping):
        document["plant"] = plant = _plant(_given(plant))
        if isinstance(controller, Mapping) and "system" in controller:
            document["controller"] = _controller(_given(controller), plant)
    document = _plain(without_labels(document), "")
    if has_system and document["plant"].get("A") and document["plant"].get("E", []) == []:
        _warn_of_noise_on_states(document["plant"], document.get("noise"))
    return document


def _warn_of_noise_on_states(plant: Mapping[str, Any], noise: Any) -> None:
    bound = noise.get("process") if isinstance(noise, Mapping) else None
    is_silent = isinstance(bound, Mapping) and not any(
        np.any(np.asarray(size, dtype=object) != 0) for key, size in bound.items() if key != "confidence")
    if bound is not None and not is_silent:
        warn("plant.system is a state-space system and plant.E is not given, so the process noise adds to each state, "
             "in whatever coordinates the system has. As a transfer function, the same plant takes the noise at its "
             "inputs, and may get another verdict. Give E: 'B' for noise at the inputs, or a matrix, such as "
             f"np.eye({len(plant['A'])}) if these states are meant.")


def _given(section: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in section.items() if value is not None}


def _plant(plant: dict[str, Any]) -> dict[str, Any]:
    if "system" in plant:
        system = read_system(plant.pop("system"), "plant.system")
        for key, names in (("states", system.states), ("inputs", system.inputs), ("sensors", system.outputs)):
            if names:
                plant[key] = _named(plant, key, names)
        if "delay" in plant:
            axes = (axis_of(plant, "sensors"), axis_of(plant, "inputs"))
            system.add_delays(in_order(plant.pop("delay"), "plant.delay", axes), "plant.delay")
        _take_time(plant, system, "plant")
        _take(plant, system.matrices or {"transfer": system.transfer}, "plant")
    if _holds_system(plant.get("disturbance")):
        system = read_system(plant["disturbance"], "plant.disturbance")
        if system.matrices:
            raise InputError("plant.disturbance takes transfer functions. Beside state-space matrices, give E.")
        _take_time(plant, system, "plant")
        _require_order(system.outputs, names_of(plant, "sensors"), "plant.disturbance's outputs", "sensors")
        plant["disturbance"] = system.transfer
    return plant


def _controller(controller: dict[str, Any], plant: Mapping[str, Any]) -> dict[str, Any]:
    system = read_system(controller.pop("system"), "controller.system")
    system.scale(feedback_sign(controller.pop("feedback", None), "controller.feedback"))
    _require_order(system.inputs, names_of(plant, "sensors"), "controller.system's inputs", "sensors")
    _require_order(system.outputs, names_of(plant, "inputs"), "controller.system's outputs", "inputs")
    _require_period(system, plant.get("sampleTime"), "controller.system")
    if system.gain is not None:
        controller.pop("discretize", None)
        _take(controller, {"D": system.gain}, "controller")
        return controller

    _take_time(controller, system, "controller")
    _take(controller, system.matrices or {"transfer": system.transfer}, "controller")
    return controller


def _holds_system(value: object) -> bool:
    return any(map(_holds_system, value)) if isinstance(value, (list, tuple)) else is_system(value)


def _take(section: dict[str, Any], fields: Mapping[str, Any], place: str) -> None:
    for key in fields.keys() & section.keys():
        raise InputError(f"{place}.{key} is given, but so is {place}.system, which has its own. Remove one.")
    section.update(fields)


def _take_time(section: dict[str, Any], system: System, place: str) -> None:
    time = section.setdefault("time", system.time)
    if time is None:
        raise InputError(f"{place}.system has dt=None, which may be continuous or discrete. Set its dt, or give "
                         f"{place}.time.")
    if system.time not in (None, str(time).lower()):
        raise InputError(f"{place}.time is {time}, but a system in it is {system.time}. Remove time, or convert it.")
    if system.period is not None and place == "plant":
        _require_period(system, section.setdefault("sampleTime", system.period), "A system in plant")


def _require_period(system: System, period: Any, place: str) -> None:
    if system.period is None or period is None:
        return
    try:
        same = math.isclose(system.period, float(period), rel_tol=1e-9)
    except (TypeError, ValueError):
        same = False
    if not same:
        raise InputError(f"{place} has dt={system.period}, but the sampleTime is {period}. Resample the system, or "
                         "give the continuous one.")


def _named(plant: Mapping[str, Any], key: str, names: list[str]) -> list[Any]:
    """The user's signals. One with no name gets the system's."""
    _require_order(names, names_of(plant, key), "plant.system's names", key)
    return [{"name": names[i], **signal} if isinstance(signal, Mapping) and i < len(names) else signal
            for i, signal in enumerate(as_list(plant.get(key), f"plant.{key}"))] or names


def _require_order(names: list[str], expected: list[Any], place: str, key: str) -> None:
    if any(name in expected and expected.index(name) != i for i, name in enumerate(names)):
        raise InputError(f"{place} are {names}, but plant.{key} are {expected}. Signals are joined by their place, so "
                         "put them in the same order.")


def _plain(value: Any, place: str) -> Any:
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real):
        return _number(float(value))
    if isinstance(value, os.PathLike):
        return {"file": os.path.abspath(value)}
    if isinstance(value, Mapping):
        # The model goes to a temporary folder, so a file that it names is pinned to the current one.
        return {
            str(key): os.path.abspath(item) if key == "file" and isinstance(item, (str, os.PathLike))
            else _plain(item, f"{place}.{key}".lstrip("."))
            for key, item in _given(value).items()}
    if isinstance(value, (list, tuple, range)):
        return [_plain(item, place) for item in value]
    if is_system(value):
        raise InputError(f"{place} holds a system. Give it as plant.system or controller.system.")
    if isinstance(value, numbers.Complex) and place.endswith((".zeros", ".poles")):
        root = complex(value)
        return f"{root.real!r}{root.imag:+}i" if root.imag else _number(root.real)
    if isinstance(value, numbers.Complex):
        raise InputError(f"{place} is complex. A model is real, so take the real part if the rest is rounding.")
    if hasattr(value, "toarray") or hasattr(value, "__array__"):
        return _array(np.asanyarray(value.toarray() if hasattr(value, "toarray") else value), place)
    raise InputError(f"{place} is a {type(value).__name__}, which a model cannot hold. Use an array, a list or a dict.")


def _number(number: float) -> int | float | str:
    if not math.isfinite(number):
        return "NaN" if math.isnan(number) else "Inf" if number > 0 else "-Inf"

    # It may be the number of a sensor, which 2.0 is not.
    return int(number) if number.is_integer() and 0 < number < 2**31 else number


def _array(array: Any, place: str) -> Any:
    if array.dtype.kind in "biuf" and not isinstance(array, np.ma.MaskedArray):
        array = np.asarray(array, dtype=float)
        if array.ndim == 2 and np.isfinite(array).all():
            return array.tolist()
    return _plain(array.tolist(), place)
