"""Corpora whose pitch is easy to get wrong: other registers, hum, other channels and voices."""

import json
import warnings

import numpy as np
import pytest
import soundfile
from signals import (
    RATE,
    SENTENCES,
    hum,
    melody,
    noise,
    speak,
    timed,
    voiced,
    write_corpus,
    write_utterance,
)

from entoa.evaluation.originals import originals
from entoa.ingest.ingestion import Ingestion
from entoa.ingest.pitch import tracker
from entoa.ingest.pitch.corrections import Corrections
from entoa.ingest.pitch.speakers import pitch_groups
from entoa.ingest.progress import quietly
from entoa.ingest.timed import aligned
from entoa.ingest.workers import worker_pool
from entoa.prosody import EntoaWarning, NoteCode, to_hertz

SPEECH = speak(timed(SENTENCES[0])[1])


def ingested(corpus, language="es"):
    return Ingestion(language, {}, jobs=1).run(corpus)


def scored(corpus):
    with worker_pool(1) as workers:
        return originals(aligned(corpus, "es", {})[0], Corrections({}), workers, quietly)[0]


def vowels(recording):
    """Their middles and their F0."""
    allophones = recording.utterance.allophones
    chosen = [allophone.features.vowel for allophone in allophones]
    return np.array([a.middle for a in allophones])[chosen], to_hertz(recording.semitones[chosen])


def assert_spoken_at(recording, level):
    times, hertz = vowels(recording)
    assert hertz == pytest.approx(melody(level, times), rel=0.005)


def assert_heard_at(track, level):
    errors = to_hertz(track.semitones) / melody(level, track.times)
    assert np.nanpercentile(errors, [10, 90]) == pytest.approx(1, rel=0.01)


@pytest.mark.parametrize("level", [70, 560])
def test_a_take_in_another_register_is_stored_and_scored_at_its_own_pitch(tmp_path, level):
    write_utterance(write_corpus(tmp_path, range(21), 170), "u99", SENTENCES[30], level)
    recordings, report = ingested(tmp_path)
    assert_spoken_at(recordings[-1], level)
    assert report.speakers == ()
    assert_heard_at(scored(tmp_path)["u99"], level)


@pytest.mark.parametrize("level", [110, 200])
@pytest.mark.parametrize(
    ("mains", "harmonics"), [(50, [2]), (49.6, [1, 2, 3]), (60, [1, 3, 5]), (60.3, range(1, 25))]
)
def test_hum_is_removed_and_said(tmp_path, level, mains, harmonics):
    write_utterance(tmp_path, "a", SENTENCES[0])
    speech = speak(timed(SENTENCES[0])[1], level) + noise(len(SPEECH) / RATE, 0.001)
    soundfile.write(tmp_path / "a.wav", speech + hum(mains, len(speech), harmonics), RATE)
    with pytest.warns(EntoaWarning, match="mains hum"):
        [recording], report = ingested(tmp_path)
    assert_spoken_at(recording, level)
    assert np.isnan(recording.track.semitones[recording.track.times < 0.15]).all()
    assert f"({round(mains, -1):.0f} Hz" in report.notes[0].detail


def test_hum_that_is_only_just_heard_is_removed_too(tmp_path):
    faint = hum(50, len(SPEECH), [2])
    faint *= 0.013 * np.abs(SPEECH).max() / np.abs(faint).max()
    soundfile.write(tmp_path / "a.wav", SPEECH + faint, RATE)
    assert tracker.track(tmp_path / "a.wav").notes == ((NoteCode.HUM, 50),)


def test_hum_is_followed_as_it_drifts_through_a_long_recording(tmp_path):
    speech = np.tile(np.r_[SPEECH, np.zeros(RATE)], 8)
    mains = np.linspace(49.9, 50.1, len(speech))
    soundfile.write(tmp_path / "a.wav", speech + 0.2 * voiced(2 * mains), RATE)
    hertz = to_hertz(tracker.track(tmp_path / "a.wav").track.semitones)
    assert np.nanmin(hertz) > 150


@pytest.mark.parametrize("level", [100, 120])
def test_a_monotone_at_the_pitch_of_hum_is_speech(tmp_path, level):
    soundfile.write(tmp_path / "a.wav", voiced(level, len(SPEECH) / RATE) * (SPEECH != 0), RATE)
    track, notes = tracker.track(tmp_path / "a.wav")
    assert (notes, round(np.nanmedian(to_hertz(track.semitones)))) == ((), level)


@pytest.mark.parametrize("levels", [[120], [200], [100, 200], [200, 100, 200]])
def test_a_loud_test_tone_is_tracked_though_it_is_as_steady_as_hum(tmp_path, levels):
    tones = [voiced(level, 1) for level in levels]
    soundfile.write(tmp_path / "a.wav", np.concatenate([0 * SPEECH, *tones, 0 * SPEECH]), RATE)
    track = tracker.track(tmp_path / "a.wav").track
    middle = np.searchsorted(track.times, len(SPEECH) / RATE + 0.5)
    assert to_hertz(track.semitones[middle]) == pytest.approx(levels[0], rel=0.005)


def test_hum_alone_is_a_fault(tmp_path):
    write_utterance(tmp_path, "a", SENTENCES[0])
    soundfile.write(tmp_path / "a.wav", hum(50, len(SPEECH), [2, 4], 0.02), RATE)
    [fault] = ingested(tmp_path).report.faults
    assert "mains hum" in fault.detail


def write_dialogue(folder, texts, levels, bleed=0.0):
    """Two people speaking at once, as two utterances that share one stereo sound."""
    voices = np.zeros((3 * RATE, 2))
    for channel, (text, level) in enumerate(zip(texts, levels, strict=True)):
        speech = speak(timed(text)[1], level)
        voices[: len(speech), channel] = speech
        write_utterance(folder, f"u{channel}", text)
    for channel in range(2):
        soundfile.write(folder / f"u{channel}.wav", voices + bleed * voices[:, ::-1], RATE)


@pytest.mark.parametrize("bleed", [0, 0.1])
def test_each_speaker_is_tracked_and_scored_on_their_own_channel(tmp_path, bleed):
    write_dialogue(tmp_path, [SENTENCES[0], SENTENCES[59]], [130, 230], bleed)
    (recordings, report), tracks = ingested(tmp_path), scored(tmp_path)
    for recording, level in zip(recordings, [130, 230], strict=True):
        assert_spoken_at(recording, level)
        heard = tracks[recording.id]
        errors = to_hertz(heard.semitones) / melody(level, heard.times)
        assert np.nanmedian(errors) == pytest.approx(1, abs=0.01)
    said = [note.detail[-9:] for note in report.notes if "channel" in note.detail]
    assert said == ["channel 1", "channel 2"]


def test_two_voices_that_fit_the_labels_equally_are_a_fault(tmp_path):
    write_dialogue(tmp_path, [SENTENCES[0]] * 2, [130, 230])
    assert ingested(tmp_path).report.causes == {"audio does not match labels": 2}


@pytest.mark.parametrize(("gain", "delay"), [(1, 0), (0.2, 0), (-1, 0), (0, 0), (0.8, 9)])
def test_one_voice_in_stereo_is_mixed_without_a_note(tmp_path, gain, delay):
    write_utterance(tmp_path, "a", SENTENCES[0])
    soundfile.write(tmp_path / "a.wav", np.c_[SPEECH, gain * np.roll(SPEECH, delay)], RATE)
    [recording], report = ingested(tmp_path)
    assert_spoken_at(recording, 200)
    assert report.notes == ()


def write_overlap(folder, delay):
    """Ana and Ben in one channel, at much the same pitch. He starts `delay` seconds after her."""
    sound = np.zeros(5 * RATE)
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", 0, 5, "<exists>", 4]
    for speaker, level, start in ("ana", 200, 0), ("ben", 170, delay):
        words, phones = timed(SENTENCES[0])
        speech = speak(phones, level)
        sound[round(start * RATE) :][: len(speech)] += speech
        for name, intervals in ("words", words), ("phones", phones):
            lines += ['"IntervalTier"', f'"{speaker} - {name}"', 0, 5, len(intervals)]
            for begin, end, label in intervals:
                lines += [round(start + begin, 3), round(start + end, 3), f'"{label}"']
    (folder / "talk.TextGrid").write_text("\n".join(map(str, lines)) + "\n", encoding="utf-8")
    soundfile.write(folder / "talk.wav", sound, RATE)


@pytest.mark.parametrize("options", [{}, {"speaker": "ana"}])
def test_what_is_said_while_another_speaks_is_not_measured(tmp_path, options):
    write_overlap(tmp_path, delay=1.0)
    recordings, report = Ingestion("es", options, jobs=1).run(tmp_path)
    [ana] = [recording for recording in recordings if recording.speaker == "ana"]
    for allophone, measured in zip(ana.utterance.allophones, ana.measured, strict=True):
        if allophone.features.vowel:
            assert measured == (allophone.start < 1.2)
    assert any("someone else speaks" in note.detail for note in report.notes)


def test_two_who_speak_at_once_throughout_are_a_fault(tmp_path):
    write_overlap(tmp_path, delay=0.1)
    assert ingested(tmp_path).report.causes == {"two voices at once": 2}


@pytest.mark.parametrize("case", ["rumble", "music-bed"])
@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_real_speech_keeps_its_vowels_over_other_sound(shared, case):
    folders = [shared / "cases/sound" / case / name for name in ("clean", "noisy")]
    clean, noisy = (vowels(ingested(folder, "en").recordings[0])[1] for folder in folders)
    assert noisy == pytest.approx(clean, rel=0.03)


def test_nameless_speakers_are_kept_apart_and_each_is_shown(run, tmp_path):
    write_corpus(write_corpus(tmp_path, range(0, 8, 2), 220), range(1, 7, 2), 110)
    with pytest.warns(EntoaWarning, match="2 groups"):
        speakers = [recording.speaker[-1] for recording in ingested(tmp_path).recordings]
    assert speakers == [*"2121212"]
    low, high = json.loads(run("check", tmp_path, "--lang", "es", "--json").out)["speaker_ranges"]
    assert (low["speaker"], low["utterances"], high["utterances"]) == ("pitch group 1", 3, 4)
    assert 85 < low["low"] < low["median"] < low["high"] < 111 < 175 < high["low"]
    assert "pitch group 2: 4 utterances, " in run("check", tmp_path, "--lang", "es").out


@pytest.mark.parametrize(
    "levels",
    [
        np.linspace(0, 16, 60),
        np.random.default_rng(0).normal(8, 4, 400),
        np.random.default_rng(0).gamma(2, 2, 1000),
        np.r_[np.linspace(7, 9, 45), np.full(5, 20)],
        [],
    ],
    ids=["even", "acted", "lively", "a few excited", "none"],
)
def test_one_speaker_is_not_split(levels):
    assert len(pitch_groups([level + np.linspace(-2, 2, 9) for level in levels])) == 1


@pytest.mark.parametrize(
    ("case", "right"),
    [
        ("excited-after-calm", [528, 417, 402]),
        ("hum/hum", [264, 208, 202]),
        ("stereo-speakers/stereo", [396, 312, 302]),
    ],
)
def test_real_speech_comes_out_as_it_does_alone_and_clean(shared, case, right):
    with warnings.catch_warnings(action="ignore"):
        recordings, _ = ingested(shared / "cases" / case, "nl")
    highest = max((vowels(recording)[1] for recording in recordings), key=np.median)
    assert highest[3:6] == pytest.approx(right, rel=0.01)
