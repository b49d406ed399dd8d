import os
import sys
import threading
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public instances, which are not part of the project."""
    if not os.environ.get("TOLLKIT_DATA"):
        pytest.skip("TOLLKIT_DATA does not name the folder of public instances")
    return Path(os.environ["TOLLKIT_DATA"])


@pytest.fixture
def without_highspy(monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)


@pytest.fixture
def without_threads(monkeypatch):
    """Refuse threads as Python does in a browser."""

    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
