"""The systems of the real python-control, against its own sampling and feedback."""

import numpy as np
import pytest

import stealthreach

control = pytest.importorskip("control")
pytestmark = pytest.mark.filterwarnings("error::stealthreach.StealthReachWarning")
NOISE = {"process": {"peak": 0.1}, "sensor": {"peak": 0.1}}
G = control.tf([1, 3], [2, 4, 10, 8])
Z = 0.3 + 0.9j


def model_of(system, **plant):
    return {"plant": {"system": system, "sampleTime": 0.2, "E": "B", **plant}, "noise": NOISE}


@pytest.mark.parametrize("system", [G, control.ss(G), control.zpk(G.zeros(), G.poles(), 0.5), G.sample(0.2)])
def test_every_form_has_the_same_response_to_inputs_and_to_noise(system):
    m = stealthreach.export(model_of(system))
    assert control.ss(m.A, m.B, m.C, m.D, m.Ts)(Z) == pytest.approx(G.sample(0.2)(Z))
    assert control.ss(m.A, m.E, m.C, 0, m.Ts)(Z) == pytest.approx(G.sample(0.2)(Z))


def test_entries_keep_their_places_and_names():
    system = control.tf([[[1], [2]]], [[[1, -0.5], [1, 0.25]]], 0.2, inputs=["pump", "valve"], outputs="level")
    m = stealthreach.export(model_of(system))
    assert control.ss(m.A, m.B, m.C, m.D, m.Ts)(Z) == pytest.approx(system(Z))
    assert (list(m.inputs), list(m.sensors)) == (["pump", "valve"], ["level"])


@pytest.mark.parametrize("feedback, sign", [("negative", -1), ("positive", 1)])
def test_a_loop_closes_as_feedback_closes_it(feedback, sign):
    lead = control.tf([2, 1], [1, 3])
    model = {**model_of(G), "controller": {"system": lead, "feedback": feedback}}
    g, k = (control.ss(s.A, s.B, s.C, s.D, s.dt) for s in stealthreach.systems(model, "negative"))
    expected = control.feedback(G.sample(0.2), lead.sample(0.2, "tustin"), sign)
    assert control.feedback(g, k)(Z) == pytest.approx(expected(Z))


def test_the_reach_does_not_depend_on_the_coordinates():
    def distance(system):
        model = {**model_of(system), "controller": {"D": -0.5}, "monitor": {"type": "range", "min": -9, "max": 9},
                 "critical": {"sensor": 1, "max": 1}}
        return stealthreach.analyze(model, attack=1).results[0].limits[0].distance

    scaled = control.similarity_transform(control.ss(G), np.diag([100, 1, 0.01]))
    assert distance(scaled) == pytest.approx(distance(G), rel=0.01)


@pytest.mark.parametrize("system, message", [
    (control.frd(G, [1, 2]), "Linearise"),
    (control.nlsys(lambda t, x, u, p: -x, inputs=1, states=1), "Linearise"),
    (control.tf(1, [1, 1], None), "dt=None"),
    (G.sample(1), "dt=1"),
])
def test_what_could_be_misread_is_refused(system, message):
    with pytest.raises(stealthreach.InputError, match=message):
        stealthreach.export(model_of(system))
