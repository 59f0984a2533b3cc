import json
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
os.environ.setdefault("STEALTHREACH", str(ROOT / "src/StealthReach.Cli/bin/Debug/net10.0/StealthReach.Cli"))
os.environ["STEALTHREACH_STRICT"] = "1"


def command(*arguments):
    """What the command prints, without the package."""
    return subprocess.run([os.environ["STEALTHREACH"], *arguments], capture_output=True, text=True, check=True).stdout


def command_json(*arguments):
    return json.loads(command(*arguments, "--json"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def loop():
    """One state, one sensor and one input."""
    return {
        "plant": {"time": "discrete", "A": 0.5, "B": 1, "C": 1},
        "noise": {"process": {"peak": 0.1}, "sensor": {"peak": 0.1}},
        "controller": {"D": -0.2},
        "observer": {"L": np.array([[0.3]])},
        "critical": [{"name": "high", "state": 1, "max": 5}],
        "performance": {"Cs": 1},
    }
