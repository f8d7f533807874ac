import itertools
import signal
from pathlib import Path

import numpy as np
import pytest

from tests.models import manual_example
from tests.systems import skip_what_windows_lacks

CORPUS = Path(__file__).resolve().parents[2] / "shared" / "corpus"
VARIANTS = list(itertools.product((np.float64, np.float32), (np.int32, np.int64)))


def pytest_collection_modifyitems(items):
    skip_what_windows_lacks(items)


@pytest.fixture(scope="session", autouse=True)
def ctrl_c_is_heard():
    """A shell starts a background job with SIGINT ignored, which children would inherit."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def example():
    """The problem of section 5 of the manual."""
    return manual_example()


@pytest.fixture(params=VARIANTS, ids=lambda types: "-".join(t.__name__ for t in types))
def variant(request):
    """The keywords that choose each of the four variants."""
    return dict(zip(("dtype", "index_dtype"), request.param, strict=True))


@pytest.fixture(params=["corrected", "upstream"])
def engine(request):
    return request.param


@pytest.fixture(scope="session")
def corpus():
    """The folder of public problems. The test is skipped if it is absent."""
    if not CORPUS.is_dir():
        pytest.skip("the corpus is absent")
    return CORPUS
