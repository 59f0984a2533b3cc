import numpy as np
import pytest

import stealthreach
from stealthreach._model import model_document

pd = pytest.importorskip("pandas")
X, U, Y = ["h", "g", "f"], ["pump", "valve"], ["top", "bottom"]


def plain(*axes):
    return np.arange(1.0, 1 + np.prod([len(axis) for axis in axes])).reshape([len(axis) for axis in axes])


def backwards(*axes):
    """The same numbers under their names, with each axis reversed. A range is an axis that has no names."""
    table = pd.Series(plain(*axes), *axes) if len(axes) == 1 else pd.DataFrame(plain(*axes), *axes)
    return table.iloc[tuple(slice(None, None, 1 if isinstance(axis, range) else -1) for axis in axes)]


def with_matrices(array):
    two = range(2)
    return {
        "plant": {"states": X, "inputs": U, "sensors": [{"name": name} for name in Y], "A": array(X, X),
                  "B": array(X, U), "C": [array(X), array(X)], "D": array(Y, U), "operatingPoint": array(X),
                  "uncertainty": {"B": {"absolute": array(X, U)}}},
        "noise": {"process": {"peak": array(X)}, "sensor": {"covariance": array(Y, Y)}},
        "controller": {"K": array(U, X), "D": array(U, Y), "B": array(two, Y), "C": array(U, two),
                       "lqr": {"Q": {"diag": array(X)}, "R": array(U, U)}},
        "observer": {"L": array(X, Y), "kalman": {"Q": array(X, X), "R": array(Y, Y)}},
        "monitor": [{"threshold": array(Y), "bias": array(Y)}, {"Pi": array(Y, Y)},
                    {"sensors": [2, "top"], "min": array(Y[::-1]), "max": array(Y[::-1])}],
        "critical": [{"c": array(X)}],
        "performance": {"Cs": array(two, X), "Ds": array(two, U), "D1": array(two, Y), "D2": array(two, X)},
    }


def with_a_system(array):
    return {"plant": {"system": [[1, 2], [3, 4]], "time": "discrete", "inputs": U, "delay": array(["y1", "y2"], U)},
            "noise": {"process": {"std": array(U)}},
            "monitor": {"sensors": [2, 1], "threshold": array(["y2", "y1"])}}


def with_noise_at_the_inputs(array):
    return {"plant": {"system": [[1, 2]], "time": "discrete", "inputs": U, "delay": [array(U)], "E": "B"},
            "noise": {"process": {"peak": array(U)}}}


@pytest.mark.parametrize("model", [with_matrices, with_a_system, with_noise_at_the_inputs])
def test_labels_are_matched_by_name(model):
    assert model_document(model(backwards)) == model_document(model(plain))


def test_thresholds_reach_their_sensors():
    model = stealthreach.example("wood-berry")
    for thresholds in (pd.Series({"bottom": 2, "top": 1}), pd.DataFrame({"bottom": [2], "top": [1]}, ["limit"]),
                       pd.Series([1, 2])):
        model["monitor"] = {"type": "threshold", "threshold": thresholds}
        assert list(stealthreach.load(model)["monitor"]["threshold"]) == [1, 2]


@pytest.mark.parametrize("part", [
    {"monitor": {"threshold": pd.Series({"top": 1, "middle": 2})}},
    {"monitor": {"threshold": pd.Series({"bottom": 1})}},
    {"monitor": {"threshold": pd.Series([1, 2], ["top", "top"])}},
    {"monitor": {"threshold": pd.Series([2, 1]).sort_values()}},
    {"monitor": {"threshold": np.array([(2, 1)], [("bottom", float), ("top", float)])}},
    {"observer": {"L": backwards(Y, X)}},
    {"controller": {"A": backwards(Y, Y)}},
    {"noise": {"sensor": {"peak": backwards(Y)}}},
])
def test_labels_that_cannot_be_matched_are_refused(part):
    with pytest.raises(stealthreach.InputError, match=f"{next(iter(part))}.* labels"):
        model_document({"plant": {"states": X, "sensors": Y, "F": np.eye(2)}, **part})


def test_an_option_with_labels_is_refused():
    with pytest.raises(stealthreach.InputError, match="--probabilities has the labels"):
        stealthreach.game(matrix=[[1, 2]], probabilities=pd.Series({"b": 0.9, "a": 0.1}))


def test_a_game_keeps_its_labels_and_matches_its_probabilities():
    costs = pd.DataFrame([[0, 10], [10, 0]], ["for a", "for b, only"], ["a", "b"])
    result = stealthreach.game(matrix=costs, probabilities=pd.Series({"b": 0.9, "a": 0.1}))
    assert "for b, only" in result.json
    assert result.json == stealthreach.game(matrix=costs, probabilities=[0.1, 0.9]).json


def test_the_columns_of_a_signal_are_matched_to_their_headings():
    scenario = stealthreach.Scenario({"delta": pd.DataFrame({"delta2": [2], "delta1": [1]})})
    assert scenario.delta.tolist() == [[1, 2]]
    with pytest.raises(stealthreach.InputError, match="labels"):
        scenario.delta = pd.DataFrame({"bottom": [2], "top": [1]})
    with pytest.raises(stealthreach.InputError, match="table"):
        stealthreach.simulate("example:wood-berry", pd.DataFrame({"delta1": [1]}))
