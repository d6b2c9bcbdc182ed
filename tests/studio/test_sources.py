"""What the service tells and plays of a pattern's source."""

import base64
import io
import shutil

import duckdb
import numpy as np
import pytest
import signals
import soundfile

import entoa
from entoa.evaluation import original_pitch
from entoa.prosody import VoiceError, to_hertz
from entoa.studio.schema import SourceAsk
from entoa.studio.service import Service


@pytest.fixture
def path(heard_voice, tmp_path):
    shutil.copy(heard_voice.with_name("said.wav"), tmp_path)
    return shutil.copy(heard_voice, tmp_path / "mine.duckdb")


def asker(path):
    """Return a function that asks for the source of the second tonic group, or of what holds it."""
    voice = entoa.Voice.open(path)
    service = Service([voice])
    sentence = voice.patterns.sentences[0]
    ids = {
        "sentence": sentence.id,
        "phonic_group": sentence.phonic_groups[0].id,
        "tonic_group": sentence.phonic_groups[0].tonic_groups[1].id,
    }

    def ask(level="tonic_group", **fields):
        fields = {"voice": path.stem, "level": level, "pattern": ids[level]} | fields
        return service.source(SourceAsk(**fields))

    return ask


def test_a_source_is_its_own_words_and_only_their_stretch_of_the_recording(path):
    ask = asker(path)
    card = ask(sound=True)
    assert (card.before, card.words, card.after, card.audible) == ("lana ", "lona", "", True)
    samples, rate = soundfile.read(io.BytesIO(base64.b64decode(card.sound)))
    assert len(samples) / rate == pytest.approx(0.4, abs=0.001)
    heard = to_hertz(original_pitch(samples, rate, 60, 400).semitones)
    assert np.nanmedian(heard) == pytest.approx(200, rel=0.02)
    assert [ask(level).words for level in ("phonic_group", "sentence")] == ["lana lona"] * 2
    with pytest.raises(VoiceError, match="no pattern -1"):
        ask(pattern=-1)


def test_a_recording_that_changes_or_goes_is_not_played(path):
    ask = asker(path)
    assert ask(sound=True).sound
    soundfile.write(path.with_name("said.wav"), signals.voiced(150, 1.8), signals.RATE)
    with pytest.raises(VoiceError, match="moved or changed"):
        ask(sound=True)
    path.with_name("said.wav").unlink()
    assert (ask().words, ask().audible) == ("lona", False)


@pytest.mark.parametrize(
    "change",
    [
        "UPDATE utterances SET audio = 'private.wav'",
        "UPDATE utterances SET audio = 'private.wav', fingerprint = ''",
        "UPDATE allophones SET end_time = 3600",
    ],
)
def test_a_voice_cannot_have_another_file_or_a_long_stretch_played(path, change):
    soundfile.write(path.with_name("private.wav"), signals.voiced(150, 1), signals.RATE)
    with duckdb.connect(path) as connection:
        connection.execute(change)
    with pytest.raises(VoiceError) as refusal:
        asker(path)(sound=True)
    assert "private" not in str(refusal.value)


def test_sources_outlast_the_voices_file_and_a_pruned_voice_has_none(path):
    ask = asker(path)
    entoa.prune(path, path.with_name("small.duckdb"))
    path.unlink()
    assert ask().words == "lona"
    card = asker(path.with_name("small.duckdb"))(sound=True)
    assert (card.words, card.sound) == (None, None)
