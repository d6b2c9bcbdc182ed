import os
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings

from entoa import Voice
from entoa.cli import main
from entoa.ingest.learning import save_voice

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=50, database=None)
settings.load_profile("seeded")


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def cache(tmp_path_factory):
    """Keep the tests' alignments out of the user's own cache."""
    os.environ["ENTOA_CACHE"] = str(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="session")
def shared():
    """The folder of corpora, label files and tools that ENTOA_DATA names."""
    if not os.environ.get("ENTOA_DATA"):
        pytest.skip("ENTOA_DATA does not name the folder of test corpora")
    return Path(os.environ["ENTOA_DATA"]).resolve()


@pytest.fixture
def run(capsys):
    """Run an `entoa` command in this process."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code or 0, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def voice_of(tmp_path_factory):
    """Write a voice file from made-up recordings, and open it."""

    def voice_of(*recordings, language="es"):
        path = tmp_path_factory.mktemp("voice") / "voice.duckdb"
        save_voice(path, recordings, [], language=language)
        return Voice.open(path)

    return voice_of


def pytest_collection_modifyitems(items):
    """Start with the manual's examples. They take longest, and would else keep one worker last."""
    items.sort(key=lambda item: item.path.name != "test_docs.py")
