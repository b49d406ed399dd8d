"""How the doctests and the notebooks are run."""

import pytest


@pytest.fixture(autouse=True)
def _doctest_folder(request):
    """Run a doctest in an empty folder, so that an example can write a file."""
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))


def pytest_collectstart(collector):
    """Make nbval pass over a PNG inside HTML, as it does any PNG: its bytes vary by machine."""
    if hasattr(collector, "sanitize_patterns"):
        collector.sanitize_patterns[r"data:image/png;base64,[\w+/=]+"] = "PNG"
