from pathlib import Path

import numpy as np
import pytest
from scipy import signal, sparse

import stealthreach
from stealthreach._model import model_document

A, B, C = np.array([[-1, 0.5], [0, -2]]), np.array([[0], [1.0]]), np.array([[1.0, 0]])
NOISE = {"process": {"norm": 0}, "sensor": {"norm": 0.1}}


class Labelled:
    """What python-control documents for every system."""

    def __init__(self, dt, sizes, **labels):
        self.dt = dt
        for kind, letter, size in zip(("output", "input", "state"), "yux", sizes):
            setattr(self, f"{kind}_labels", labels.get(f"{kind}s", [f"{letter}[{i}]" for i in range(size)]))


class StateSpace(Labelled):
    """Stands in for control.StateSpace."""

    def __init__(self, a, b, c, d, dt=0, **labels):
        self.A, self.B, self.C, self.D = (np.array(matrix, dtype=float, ndmin=2) for matrix in (a, b, c, d))
        super().__init__(dt, (*self.D.shape, len(self.A)), **labels)


class TransferFunction(Labelled):
    """Stands in for control.TransferFunction, whose num[i][j] leads from input j to output i."""

    def __init__(self, num, den, dt=0, **labels):
        self.num, self.den = ([[np.array(entry) for entry in row] for row in rows] for rows in (num, den))
        super().__init__(dt, (len(num), len(num[0]), 0), **labels)


def response(system, z=0.3 + 0.9j):
    return system.C @ np.linalg.solve(z * np.eye(len(system.A)) - system.A, system.B) + system.D


def plant_of(**plant):
    return stealthreach.export({"plant": plant, "noise": NOISE})


def test_numbers_cross_to_the_last_bit_and_keep_their_shape():
    random = np.random.default_rng(1)
    a, b, c = random.normal(size=(9, 9)) / 9, random.normal(size=(9, 1)), random.normal(size=(1, 9))
    a[0, :3] = 5e-324, 1e-300, 0.1 + 0.2
    plant = plant_of(time="discrete", A=sparse.csr_matrix(a), B=b.astype(np.float32), C=c, sampleTime=np.int8(2))
    assert np.array_equal(plant.A, a) and np.array_equal(plant.B, b.astype(np.float32)) and np.array_equal(plant.C, c)
    with pytest.raises(stealthreach.InputError, match="plant.B"):
        plant_of(time="discrete", A=a, B=b.T, C=c)


def test_matrix_files_are_found_in_the_current_folder():
    np.save("a.npy", A / 4)
    np.save("c.npy", C)
    plant = plant_of(time="discrete", A={"file": "a.npy"}, B=B, C=Path("c.npy"))
    assert np.array_equal(plant.A, A / 4) and np.array_equal(plant.C, C)


@pytest.mark.parametrize("a", [np.nan, np.array([[np.inf]]), np.array([[0.5j]]), np.ma.masked_all((1, 1)), {0.5}])
def test_what_is_no_real_number_is_refused(a):
    with pytest.raises(stealthreach.InputError, match="plant.A"):
        plant_of(time="discrete", A=a, B=1, C=1)


@pytest.mark.parametrize("system", [
    signal.lti([0.5, 1.5], [1, 2, 5, 4]),
    signal.lti([0.5, 1.5], [1, 2, 5, 4]).to_ss(),
    signal.lti([0.5, 1.5], [1, 2, 5, 4]).to_zpk(),
    TransferFunction([[[1, 3]]], [[[2, 4, 10, 8]]]),
    StateSpace(*signal.tf2ss([0.5, 1.5], [1, 2, 5, 4])),
])
def test_every_continuous_form_is_sampled_as_scipy_samples_it(system):
    expected = signal.lti([0.5, 1.5], [1, 2, 5, 4]).to_ss().to_discrete(0.2)
    assert response(plant_of(system=system, sampleTime=0.2)) == pytest.approx(response(expected))


def test_entries_keep_their_places_and_delays():
    system = TransferFunction([[[1], [2]]], [[[1, -0.5], [1, 0.25]]], dt=0.5)
    z = 0.3 + 0.9j
    expected = np.array([[1 / (z - 0.5), 2 / (z + 0.25) / z**2]])
    assert response(plant_of(system=system, delay=[[0, 1]])) == pytest.approx(expected)
    two_outputs = signal.dlti([[1], [2]], [1, -0.5])
    assert response(plant_of(system=two_outputs)) == pytest.approx(np.array([[1], [2]]) / (z - 0.5))


@pytest.mark.parametrize("system, given, time, period", [
    (StateSpace(A, B, C, 0, dt=0), {}, "continuous", None),
    (StateSpace(A, B, C, 0, dt=True), {}, "discrete", None),
    (StateSpace(A, B, C, 0, dt=True), {"sampleTime": 3}, "discrete", 3),
    (StateSpace(A, B, C, 0, dt=1), {}, "discrete", 1),
    (StateSpace(A, B, C, 0, dt=None), {"time": "discrete"}, "discrete", None),
    (signal.StateSpace(A, B, C, 0), {}, "continuous", None),
    (signal.dlti(A, B, C, 0), {}, "discrete", None),
    (signal.dlti(A, B, C, 0, dt=0.1), {}, "discrete", 0.1),
])
def test_each_library_keeps_its_own_time_base(system, given, time, period):
    plant = model_document({"plant": {"system": system, **given}})["plant"]
    assert (plant["time"], plant.get("sampleTime")) == (time, period)


def test_labels_become_names():
    system = StateSpace(A, B, C, 0, inputs=["pump"], outputs=["level"])
    plant = plant_of(system=system, sampleTime=1, sensors=[{"operatingPoint": 4}])
    assert (list(plant.inputs), list(plant.sensors), list(plant.states)) == (["pump"], ["level"], ["x1", "x2"])
    assert plant.sensorOperatingPoint == 4


@pytest.mark.parametrize("feedback, sign", [("negative", -1), ("positive", 1)])
@pytest.mark.parametrize("form", ["to_tf", "to_ss", "to_zpk"])
def test_a_controller_runs_with_the_sign_that_is_stated(form, feedback, sign):
    lead = signal.lti([2, 1], [1, 3])
    model = {"plant": {"system": signal.lti(A, B, C, 0), "sampleTime": 0.1}, "noise": NOISE,
             "controller": {"system": getattr(lead, form)(), "feedback": feedback}}
    expected = response(lead.to_ss().to_discrete(0.1, "bilinear"))
    assert response(stealthreach.systems(model, "positive")[1]) == pytest.approx(sign * expected)


def test_noise_on_the_states_of_a_system_gets_a_warning_until_it_is_placed(recwarn):
    system, noise = signal.lti(A, B, C, 0), {"process": {"peak": [0, 0.1]}}
    silent = {"covariance": sparse.coo_matrix((2, 2)), "confidence": 0.9}
    for model in ({"plant": {"system": system, "E": "B"}, "noise": noise},
                  {"plant": {"system": system, "E": np.eye(2)}, "noise": noise},
                  {"plant": signal.lti([1], [1, 1]), "noise": noise},
                  {"plant": system, "noise": {"process": silent}}):
        model_document(model)
    assert not recwarn
    with pytest.warns(stealthreach.StealthReachWarning, match="E: 'B'") as caught:
        model_document({"plant": system, "noise": noise})
    assert caught[0].filename == __file__


def test_a_gain_suits_any_time_base():
    controller = {"system": TransferFunction([[[3]]], [[[2]]], dt=None), "feedback": "negative"}
    model = {"plant": signal.dlti(A / 4, B, C, 0), "noise": NOISE, "controller": controller}
    assert stealthreach.systems(model, "negative")[1].D == [[1.5]]


def test_a_gain_on_the_estimate_has_the_poles_of_the_separation_principle(loop):
    loop["controller"] = {"K": -0.1}
    g, k = stealthreach.systems(loop, "positive")
    assert sorted(np.linalg.eigvals(np.block([[g.A, g.B @ k.C], [k.B @ g.C, k.A]]))) == pytest.approx([0.2, 0.4])


LAG = signal.lti([1], [1, 1])
SAMPLED = signal.dlti([1], [1, -0.5], dt=2)
NAMED = StateSpace(A, B, np.eye(2), [[0], [0]], outputs=["a", "b"])


@pytest.mark.parametrize("plant, controller, message", [
    ({"system": LAG}, {"system": LAG}, "controller.feedback must be"),
    ({"system": LAG}, LAG, "controller.feedback must be"),
    ({"system": LAG}, {"system": LAG, "feedback": -1}, "controller.feedback must be"),
    ({"system": LAG}, {"transfer": LAG}, "controller.transfer holds a system"),
    ({"system": LAG, "sampleTime": 1}, {"system": SAMPLED, "feedback": "negative"}, "dt=2"),
    ({"system": SAMPLED, "sampleTime": 1}, None, "dt=2"),
    ({"system": LAG, "time": "discrete"}, None, "is continuous"),
    ({"system": StateSpace(A, B, C, 0, dt=None)}, None, "dt=None"),
    ({"system": signal.StateSpace(A, B, C, 0, dt=0)}, None, "dt=0"),
    ({"system": [[LAG, SAMPLED]]}, None, "differ in their dt"),
    ({"system": [LAG, LAG]}, None, "rows of them"),
    ({"system": LAG, "disturbance": SAMPLED}, None, "is discrete"),
    ({"system": LAG, "delay": [1, 2]}, None, "plant.delay has the shape"),
    ({"system": NAMED, "delay": 1}, None, "is for transfer functions"),
    ({"system": NAMED, "A": A}, None, "plant.A is given"),
    ({"system": NAMED, "sensors": ["b", "a"]}, None, "same order"),
    ({"system": NAMED}, {"system": StateSpace(-1, [1, 1], 1, [0, 0], inputs=["b", "a"]), "feedback": "negative"},
     "same order"),
    ({"system": type("Delayed", (StateSpace,), {"tau": [2.0]})(A, B, C, 0)}, None, "internal delays"),
    ({"system": Labelled(0, (1, 1, 1))}, None, "Linearise"),
    ({"system": signal.lti([], [-1], 1j)}, None, "complex"),
])
def test_what_could_be_misread_is_refused(plant, controller, message):
    with pytest.raises(stealthreach.InputError, match=message):
        model_document({"plant": plant, "controller": controller})
