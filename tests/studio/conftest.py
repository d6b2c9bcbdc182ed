from dataclasses import replace

import factories
import numpy as np
import pytest
import signals
import soundfile

from entoa.ingest.cache import fingerprint
from entoa.ingest.learning import save_voice
from entoa.prosody import regrow


@pytest.fixture(scope="session")
def heard_voice(tmp_path_factory):
    """The file of a full voice with two speakers and two styles, whose name is markup.

    All its recordings are `said.wav`: “lana” at 100 Hz for 0.4 s, and then “lona” at 200 Hz.
    """
    folder = tmp_path_factory.mktemp("heard")
    words = [signals.voiced(100, 0.4), signals.voiced(200, 0.4), signals.noise(1)]
    soundfile.write(folder / "said.wav", np.concatenate(words), signals.RATE)

    def said(speaker, mood, number, semitones):
        name = f"{speaker}{mood}{number}"
        made = factories.recording(name, "'la.na 'lo.na", semitones, speaker=speaker)
        first, second = made.utterance.words
        placed = [first._replace(span=(0, 4)), second._replace(span=(5, 9))]
        return replace(
            made,
            utterance=regrow(made.utterance, words=placed),
            conditions={"mood": mood},
            audio="said.wav",
            fingerprint=fingerprint(folder / "said.wav"),
        )

    recordings = [
        said(speaker, mood, number, level + np.array(shape))
        for speaker, level in (("ana", 12), ("ben", 0))
        for mood, shape in (("calm", [2, 1, 0, -3]), ("amazed", [0, -1, 0, 5]))
        for number in range(2)
    ]
    path = folder / "<img src=x onerror=alert(2)>.duckdb"
    save_voice(path, recordings, [], language="es", style_column="mood")
    return path
