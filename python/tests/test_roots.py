import numpy as np
import pytest
from scipy import signal

import stealthreach

NOISE = {"process": {"norm": 0}, "sensor": {"norm": 0.1}}
STEPS = 3000


def impulse_response(a, b, c, d):
    return signal.dimpulse((a, b[:, :1], c[:1], d[:1, :1], 1), n=STEPS)[1][0].ravel()


def assert_is_filter(matrices, roots):
    expected = signal.sosfilt(signal.zpk2sos(*roots), signal.unit_impulse(STEPS))
    assert impulse_response(*matrices) == pytest.approx(expected, abs=1e-9 * max(abs(expected)))


@pytest.mark.filterwarnings("error::stealthreach.StealthReachWarning")
@pytest.mark.parametrize("roots", [
    signal.butter(6, 0.0025, output="zpk"),
    signal.butter(7, 0.0025, "high", output="zpk"),
    signal.ellip(18, 1, 60, 0.2, output="zpk"),
    signal.ellip(16, 1, 60, [0.1, 0.3], "bandpass", output="zpk"),
    signal.cheby2(9, 60, [0.01, 0.011], "bandstop", output="zpk"),
])
def test_a_filter_runs_as_scipys_sections_do_and_keeps_its_states(roots):
    g = signal.dlti(*roots)
    model = {"plant": {"system": [[g, 0], [0, g]]}, "noise": NOISE,
             "controller": {"system": [[g, 0], [0, g]], "feedback": "positive"}}
    m = stealthreach.export(stealthreach.load(model))
    assert len(m.Ac) == 2 * len(g.poles)
    assert_is_filter((m.A, m.B, m.C, m.D), roots)
    assert_is_filter((m.Ac, m.Bc, m.Cc, m.Dc), roots)


def test_a_continuous_filter_is_made_discrete_root_by_root():
    roots = signal.ellip(18, 1, 60, 1, analog=True, output="zpk")
    m = stealthreach.export({"plant": {"system": signal.lti([1], [1, 1]), "sampleTime": 0.1}, "noise": NOISE,
                             "controller": {"system": signal.lti(*roots), "feedback": "positive"}})
    assert len(m.Ac) == 18
    assert_is_filter((m.Ac, m.Bc, m.Cc, m.Dc), signal.bilinear_zpk(*roots, fs=10))


@pytest.mark.filterwarnings("ignore::stealthreach.StealthReachWarning")
def test_a_slow_filter_reaches_what_its_impulse_response_sums_to():
    roots = signal.butter(6, 0.0025, output="zpk")
    reach = abs(signal.sosfilt(signal.zpk2sos(*roots), signal.unit_impulse(20000))).sum()
    model = {"plant": {"system": signal.dlti(*roots)}, "noise": {**NOISE, "process": {"peak": 1}},
             "controller": {"D": 0}, "monitor": "none", "critical": {"sensor": 1, "max": 0.99 * reach}}
    result = stealthreach.analyze(model, attack=1).results[0]
    assert result.verdict == "unsafe"
    assert result.limits[0].attained_distance == pytest.approx(-0.01 * reach, abs=0.005 * reach)


def test_roots_cross_to_the_last_bit_both_ways():
    poles = np.array([-3, -0.1 + 1e-7j / 3, -0.1 - 1e-7j / 3])
    plant = {"time": "continuous", "sampleTime": 1, "transfer": {"gain": 1, "poles": poles}}
    assert np.array_equal(stealthreach.load({"plant": plant, "noise": NOISE})["plant"]["transfer"]["poles"], poles)


def test_a_root_needs_its_conjugate():
    with pytest.raises(stealthreach.InputError, match="conjugate"):
        stealthreach.export({"plant": {"system": signal.lti([], [-1 + 1j], 1), "sampleTime": 1}, "noise": NOISE})


@pytest.mark.parametrize("time, polynomials", [
    ("discrete", signal.butter(6, 0.0025)),
    ("discrete", signal.ellip(18, 1, 60, 0.2)),
    ("continuous", signal.ellip(18, 1, 60, 1, analog=True)),
])
def test_a_polynomial_that_does_not_define_its_roots_gets_a_warning(time, polynomials):
    plant = {"time": time, "sampleTime": 1, "transfer": dict(zip(("num", "den"), polynomials))}
    with pytest.warns(stealthreach.StealthReachWarning, match="ill-conditioned"):
        stealthreach.export({"plant": plant, "noise": NOISE})
