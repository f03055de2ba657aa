import pytest

from minlfsr._support import _native
from minlfsr._synthesis import batches


@pytest.fixture
def tune():
    """Move the native engine's cutoffs for one test."""
    yield _native.tune
    _native.tune()


@pytest.fixture(params=_native.kernel_names())
def kernels(request, tune):
    tune(kernels=request.param)
    return request.param


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(batches, "CHUNK_TERMS", 1000)
