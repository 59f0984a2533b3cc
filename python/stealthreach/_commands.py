"""A function for each command. Every keyword is a flag of that command, except ``progress`` and ``scenario``."""

from __future__ import annotations

import csv
import importlib
import io
import os
from functools import partial
from typing import Any, Literal, Mapping, Union

import numpy as np
from numpy.typing import ArrayLike

from ._call import Call, is_path
from ._errors import InputError
from ._labels import in_order, labels
from ._results import Record, Result, model_from_json
from ._scenario import Scenario
from ._systems import feedback_sign

FilePath = Union[str, "os.PathLike[str]"]
Model = Union[FilePath, Mapping[str, Any]]


def analyze(model: Model, **options: Any) -> Result:
    """Bound how far each attack set can push the plant, and judge each limit.

    ``attack=[["top"], [1, 2]]`` is two sets, by name or by number from 1. A flat list is one set.
    """
    return _run("analyze", model, options)


def monitor(model: Model, **options: Any) -> Result:
    """Check the monitor against the noise, and design the tightest. ``result.model`` has that monitor."""
    return _run("monitor", model, options, gives_model=True)


def detectors(model: Model, **options: Any) -> Result:
    """Tune each type of monitor to one false-alarm interval, and rank them. ``result.model`` has the best."""
    return _run("detectors", model, options, gives_model=True)


def restrict(model: Model, **options: Any) -> Result:
    """Find the widest input ranges that are safe. ``result.model`` has them."""
    return _run("restrict", model, options, gives_model=True)


def margin(model: Model, **options: Any) -> Result:
    """Find the largest multiple of the model's uncertainty that is proved safe."""
    return _run("margin", model, options)


def design(model: Model, **options: Any) -> Result:
    """Design a controller, observer and monitor. ``result.model`` is the designed loop, ready for any function."""
    return _run("design", model, options, gives_model=True)


def tradeoff(model: Model, **options: Any) -> Result:
    """Find the best security for each level of performance."""
    return _run("tradeoff", model, options)


def protect(model: Model, **options: Any) -> Result:
    """Choose what to secure. With ``redesign=True``, ``result.model`` is the loop for that choice."""
    return _run("protect", model, options, gives_model=bool(options.get("redesign")))


def game(model: Model | None = None, *, matrix: FilePath | ArrayLike | None = None, **options: Any) -> Result:
    """Choose a design when the attack set is unknown. ``result.model`` is the chosen loop.

    ``matrix`` gives the costs in place of a model, with a row for each design.
    """
    with Call("game", options) as call:
        if hasattr(matrix, "columns") and "probabilities" in call.options:
            sets = labels(getattr(matrix, "columns")) or None
            call.options["probabilities"] = in_order(call.options["probabilities"], "probabilities", (sets,))
        call.options["matrix"] = matrix if matrix is None or is_path(matrix) else call.file("costs.csv", _costs(matrix))
        return call.result() if model is None else _with_model(call, call.model(model))


def attack(model: Model, attack: Any, **options: Any) -> Result:
    """Find the worst stealthy scenario for one attack set. ``result.scenario`` has it as arrays."""
    with Call("attack", {"attack": attack, **options}) as call:
        return _with_scenario(call, model)


def simulate(model: Model, signals: FilePath | Mapping[str, ArrayLike] | None = None, **options: Any) -> Result:
    """Replay a scenario, or run random noise. ``result.scenario`` has the trajectory of a single run.

    ``signals`` is a file, a ``Scenario``, or a dict of arrays such as ``delta``, ``v`` and ``eta``.
    """
    with Call("simulate", options) as call:
        if hasattr(signals, "columns"):
            raise InputError("signals is a table. Give a dict with an array for each signal, or save it as a file.")
        call.options["signals"] = (
            call.file("signals.csv", Scenario(signals).csv()) if isinstance(signals, Mapping) else signals)
        return _with_scenario(call, model)


def verify(model: Model, evidence: FilePath, **options: Any) -> Result:
    """Check the folder that ``analyze(..., evidence=...)`` wrote. Raises ``CheckFailed`` if a claim fails."""
    with Call("verify", options) as call:
        return call.result(call.model(model), evidence)


def merge(*shards: FilePath | Result, **options: Any) -> Result:
    """Join the results of calls with ``shard="I/N"``, or their files. With ``output``, it has ``result.model``."""
    with Call("merge", options) as call:
        files = [call.file(f"shard-{number}.json", shard.json) if isinstance(shard, Result) else shard
                 for number, shard in enumerate(shards, 1)]
        return _with_model(call, *files) if "output" in call.options else call.result(*files)


def sdp(file: FilePath, **options: Any) -> Result:
    """Solve a semidefinite program in SDPA sparse format."""
    with Call("sdp", options) as call:
        return call.result(file)


def paper(**options: Any) -> Result:
    """Compute the three tables of Murguia, Shames, Ruths and Nešić."""
    with Call("paper", options) as call:
        return call.result()


def example(name: str | None = None, **options: Any) -> Any:
    """A built-in model as a dict, or without a name the list of them. With ``output``, it only writes that file."""
    with Call("example", options) as call:
        names = [] if name is None else [name]
        if "output" in call.options:
            call.text(*names)
            return None
        result = call.result(*names)
        return model_from_json(result.json) if names or options.get("schema") else result


def export(model: Model, output: FilePath | None = None, **options: Any) -> Record:
    """The discrete matrices of a model. ``output`` saves them (.mat, .npz) or the model (.yaml, .json) instead."""
    with Call("export", {"output": output, **options}) as call:
        written = call.output("matrices.npz")
        call.text(call.model(model))
        if output is not None:
            return Record({"output": written})
        with np.load(written) as arrays:
            return Record({name: array.item() if array.ndim == 0 else array for name, array in arrays.items()})


def load(model: Model) -> dict[str, Any]:
    """The complete model as a dict of arrays, as the command has read it."""
    with Call("export", {}) as call:
        written = call.output("complete.json")
        call.text(call.model(model))
        return model_from_json(written.read_text(encoding="utf-8"))


def systems(model: Model, feedback: Literal["negative", "positive"]) -> tuple[Any, Any]:
    """The sampled plant and controller as SciPy ``StateSpace`` systems, for u = -K y or for u = K y.

    The plant includes its dead times. A gain on the estimated state comes joined with its observer.
    """
    sign = feedback_sign(feedback, "feedback")
    m = export(model)
    dt = float(np.squeeze(m.Ts)) if m.Ts > 0 else True
    if "K" in m and "L" in m:
        a, b, c, d = m.A + m.B @ m.K - m.L @ (m.C + m.D @ m.K), m.L, m.K, np.zeros(m.D.T.shape)
    elif "Dc" in m:
        a, b, c, d = m.Ac, m.Bc, m.Cc, m.Dc
    else:
        raise InputError("The model needs a controller, and with a gain on the state also an observer.")
    state_space = importlib.import_module("scipy.signal").StateSpace
    return state_space(m.A, m.B, m.C, m.D, dt=dt), state_space(a, b, sign * c, sign * d, dt=dt)


def _run(command: str, model: Model, options: Mapping[str, Any], gives_model: bool = False) -> Result:
    with Call(command, options) as call:
        return _with_model(call, call.model(model)) if gives_model else call.result(call.model(model))


def _with_model(call: Call, *arguments: object) -> Result:
    if "shard" in call.options:
        return call.result(*arguments)
    written = call.output("designed.json")
    result = call.result(*arguments)
    if written.is_file():
        result.attach_model(partial(_saved_model, written.suffix, written.read_text(encoding="utf-8")))
    return result


def _saved_model(suffix: str, text: str) -> dict[str, Any]:
    if suffix.lower() == ".json":
        return model_from_json(text)
    with Call("export", {}) as call:
        return load(call.file(f"designed{suffix}", text))


def _with_scenario(call: Call, model: Model) -> Result:
    if not call.options.pop("scenario", "runs" not in call.options):
        return call.result(call.model(model))
    written = call.output("scenario.csv")
    result = call.result(call.model(model))
    result.attach_scenario(Scenario.read(written))
    return result


def _costs(matrix: Any) -> str:
    if np.ndim(matrix) != 2 or np.size(matrix) == 0:
        raise InputError(f"matrix has the shape {np.shape(matrix)}, but must be designs × attack sets.")
    is_frame = hasattr(matrix, "iloc")
    costs = np.asarray(matrix if is_frame else in_order(matrix, "matrix"), dtype=float)
    designs, sets = ((labels(matrix.axes[axis]) if is_frame else []) or [f"{noun} {i + 1}" for i in range(count)]
                     for axis, (noun, count) in enumerate(zip(("design", "set"), costs.shape)))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["design", *sets])
    writer.writerows([design, *map(repr, row)] for design, row in zip(designs, costs.tolist()))
    return text.getvalue()
