import pytest

from minlfsr._support import _native
from minlfsr._synthesis import batches


@pytest.fixture
def tune():
    """Move the native engine's cutoffs for one test."""
    yield _native.tune
    _native.tune()


@pytest.fixture(params=[False, True], ids=["best", "portable"])
def portable(request, tune):
    tune(portable=request.param)
    return request.param


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(batches, "CHUNK_TERMS", 1000)
