"""The review, on real speech with known damage and on recordings whose melody is known."""

import json
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy.signal import fftconvolve
from signals import SENTENCES, write_corpus
from speech import DEMO, RATE, sentences, sound

import entoa
from entoa.engine.check import check
from entoa.ingest.ingestion import Ingestion
from entoa.ingest.review import reviewing
from entoa.ingest.review.delivery import delivery_of
from entoa.ingest.review.findings import Finding, Flaw
from entoa.ingest.review.flaws import HeardTake, flaws_of
from entoa.ingest.review.hearing import hear
from entoa.language import analyse
from entoa.prosody import PitchTrack, Recording, with_times

ENTRY = sentences()[0]
SPEECH = 0.5 * sound(ENTRY) / np.abs(sound(ENTRY)).max()
OTHER = 0.5 * sound(sentences()[5]) / np.abs(sound(sentences()[5])).max()
LOUDEST = int(np.convolve(SPEECH**2, np.ones(RATE // 10), "same").argmax())
SPOKEN = SPEECH[
    round(ENTRY.labels.phones[0].start * RATE) : round(ENTRY.labels.phones[-1].end * RATE)
]


def hiss(length, decibels):
    return np.random.default_rng(0).normal(size=length) * SPOKEN.std() * 10 ** (-decibels / 20)


def in_a_room(samples, seconds):
    """Polack's model: noise that falls by 60 dB in the reverberation time."""
    times = np.arange(round(seconds * RATE)) / RATE
    response = np.random.default_rng(0).normal(size=len(times)) * 10 ** (-3 * times / seconds)
    heard = fftconvolve(samples, response)
    return 0.5 * heard / np.abs(heard).max()


def with_gap(fill):
    samples = SPEECH.copy()
    samples[LOUDEST : LOUDEST + len(fill)] = fill
    return samples


@pytest.fixture
def found(tmp_path):
    def found(samples, text=ENTRY.text, span=None, utterance=None):
        soundfile.write(tmp_path / "take.wav", samples, RATE)
        take = HeardTake("take", text, hear(tmp_path / "take.wav", span), utterance)
        return {finding.kind: finding for finding in flaws_of([take])}

    return found


def test_clean_speech_has_no_flaw_at_any_level(found):
    assert found(SPEECH) == found(2 * SPEECH) == found(SPEECH / 20) == {}


@pytest.mark.parametrize("percent", [1, 10])
def test_clipping_is_measured_though_the_take_was_turned_down_after(found, percent):
    top = np.percentile(np.abs(SPEECH), 100 - percent)
    flaws = found(np.clip(SPEECH, -top, top) / 3)
    assert flaws[Flaw.CLIPPING].measure == pytest.approx(percent, rel=0.25)


@pytest.mark.parametrize("subtype", ["PCM_U8", "ULAW"])
def test_the_coarse_steps_of_eight_bits_are_no_clipping_and_hide_none(found, tmp_path, subtype):
    for samples, clipped in (SPEECH, False), (np.clip(SPEECH, -0.25, 0.25), True):
        soundfile.write(tmp_path / "coarse.wav", samples, RATE, subtype)
        assert (Flaw.CLIPPING in found(soundfile.read(tmp_path / "coarse.wav")[0])) is clipped


def test_a_faint_take_of_eight_bits_is_not_clipped_at_any_level(found):
    for steps in range(12, 40):
        assert Flaw.CLIPPING not in found(np.round(2 * SPEECH * steps) / 128), steps


def test_a_beep_is_neither_clipped_nor_noisy(tmp_path):
    soundfile.write(
        tmp_path / "a.wav", 0.5 * np.sin(2 * np.pi * 700 * np.arange(RATE) / RATE), RATE
    )
    assert hear(tmp_path / "a.wav", None) is None


def test_clipping_on_one_side_of_one_channel_is_found(found):
    clipped = np.minimum(SPEECH, np.percentile(SPEECH, 98))
    assert Flaw.CLIPPING in found(np.c_[SPEECH, clipped])


@pytest.mark.parametrize("decibels", [0, 5, 15])
def test_noise_is_measured_though_the_take_is_padded_and_is_no_echo_or_cut(found, decibels):
    flaws = found(np.pad(SPEECH + hiss(len(SPEECH), decibels), RATE // 2) / 2)
    assert [*flaws] == [Flaw.NOISE]
    assert flaws[Flaw.NOISE].measure == pytest.approx(decibels, abs=2.5)


@pytest.mark.parametrize(("word", "noted"), [("moon", False), ("cheese", True)])
def test_a_short_take_that_is_all_voice_is_not_judged_for_noise(found, word, noted):
    edges = np.array([0.0, 0.3, 0.6, 0.9])
    utterance = with_times(analyse(word, "en"), edges[:-1], edges[1:])
    samples = (SPOKEN + hiss(len(SPOKEN), 10))[: round(0.9 * RATE)]
    assert (Flaw.NOISE in found(samples, utterance=utterance)) is noted


def test_voices_in_the_background_are_measured_in_the_pauses(found):
    samples = np.pad(SPOKEN, RATE)
    talk = np.concatenate([sound(entry) for entry in sentences()[1:15]])
    voices = talk[: 4 * len(samples)].reshape(4, -1).sum(axis=0)
    samples = samples + voices / voices.std() * SPOKEN.std() / 4
    edges = 1 + np.linspace(0, len(SPOKEN) / RATE, 4)
    utterance = with_times(analyse("cheese", "en"), edges[:-1], edges[1:])
    # They are 12 dB down on average, and less loud than that in the quieter part of a pause.
    assert 12 < found(samples, utterance=utterance)[Flaw.NOISE].measure < 19
    assert found(samples) == {}


def test_a_long_echo_is_noted_as_worse_than_a_short_one_and_a_booth_is_not(found):
    hall, room = (found(in_a_room(SPEECH, seconds)) for seconds in (1.2, 0.6))
    assert [*hall] == [*room] == [Flaw.ECHO]
    assert hall[Flaw.ECHO].severity > room[Flaw.ECHO].severity
    assert found(in_a_room(SPEECH, 0.1)) == {}


def test_a_single_reflection_is_given_with_its_delay_and_level(found):
    delay = round(0.21 * RATE)
    echo = found(np.pad(SPEECH, (0, delay)) + 0.25 * np.pad(SPEECH, (delay, 0)))[Flaw.ECHO]
    assert "after 0.21 s" in echo.detail
    assert echo.measure == pytest.approx(-12, abs=1.5)


@pytest.mark.parametrize("held", [0.0, 0.1])
def test_a_dropout_is_timed_in_the_file_whether_it_is_zero_or_a_held_sample(found, held):
    samples = np.pad(with_gap(np.full(RATE // 25, held)), (RATE, 0))
    dropouts = found(samples, span=(0.5, 60))[Flaw.DROPOUTS]
    assert dropouts.measure == pytest.approx(40, abs=2)
    assert float(dropouts.detail.split()[-2]) == pytest.approx(1 + LOUDEST / RATE, abs=0.01)


@pytest.mark.parametrize(("word", "noted"), [("moon", True), ("kick", False)])
def test_a_shallow_gap_is_a_dropout_only_where_no_stop_explains_it(found, word, noted):
    edges = LOUDEST / RATE + np.array([-0.3, -0.2, 0.02, 0.3])
    utterance = with_times(analyse(word, "en"), edges[:-1], edges[1:])
    assert (Flaw.DROPOUTS in found(with_gap(hiss(RATE // 25, 38)), utterance=utterance)) is noted


def test_a_cut_in_a_vowel_is_noted_at_its_own_end(found):
    assert [*found(np.r_[SPEECH[LOUDEST:], OTHER])] == [Flaw.CUT_START]
    assert [*found(np.r_[OTHER, SPEECH[:LOUDEST], np.zeros(RATE)])] == [Flaw.CUT_END]


def test_a_span_of_a_longer_recording_is_not_cut_off(found):
    middle = LOUDEST / RATE
    assert found(np.tile(SPEECH, 2), span=(middle, middle + len(SPEECH) / RATE)) == {}


def test_a_start_that_is_as_loud_as_the_speakers_others_is_a_habit(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.r_[SPEECH[LOUDEST:], SPEECH], RATE)
    heard = hear(tmp_path / "a.wav", None)
    assert flaws_of([HeardTake(str(number), "", heard, None) for number in range(8)]) == []


def test_a_first_syllable_that_has_no_room_is_a_cut_off_start(found):
    utterance = with_times(analyse("an egg", "en"), [0, 0.01, 0.03, 0.2], [0.01, 0.03, 0.2, 0.4])
    samples = SPEECH + hiss(len(SPEECH), 50)
    assert found(samples, utterance=utterance)[Flaw.CUT_START].measure == 30


def test_a_squeezed_vowel_that_is_a_syllable_alone_is_no_cut(found):
    utterance = with_times(analyse("a egg", "en"), [0, 0.02, 0.2], [0.02, 0.2, 0.4])
    assert Flaw.CUT_START not in found(SPEECH + hiss(len(SPEECH), 50), utterance=utterance)


def test_a_false_start_is_found_at_another_pace_unless_the_text_has_it(found):
    opening = SPOKEN[: round(0.7 * RATE)]
    # Said a tenth slower, by repeating every tenth stretch of 10 ms, and more softly.
    stretches = opening.reshape(-1, RATE // 100)
    slower = 0.7 * np.repeat(stretches, 1 + (np.arange(len(stretches)) % 10 == 9), axis=0).ravel()
    pause = hiss(RATE // 3, 50)
    samples = np.r_[pause, slower, pause, SPOKEN, pause]
    assert found(samples)[Flaw.FALSE_START].measure == pytest.approx(0.77, abs=0.15)
    assert found(samples, text="No, no, thank you.") == {}


def test_a_take_too_short_or_silent_to_measure_is_passed_over(tmp_path):
    for samples in np.zeros(RATE), SPOKEN[: RATE // 10]:
        soundfile.write(tmp_path / "a.wav", samples, RATE)
        assert hear(tmp_path / "a.wav", None) is None


def said(name, text="Maria made the marmalade.", level=10.0, fall=6.0, rise=0.0, phone=0.08):
    """A recording that falls by so many semitones, and then rises in its last three phones."""
    utterance = analyse(text, "en")
    count = len(utterance.allophones)
    utterance = with_times(utterance, phone * np.arange(count), phone * np.arange(1, count + 1))
    semitones = level + np.linspace(fall / 2, -fall / 2, count)
    semitones[-3:] += rise
    track = PitchTrack(0.0, phone / 16, np.repeat(semitones, 16), 75, 600)
    return Recording(name, "", utterance, semitones, np.ones(count, bool), (None,) * count, track)


USUAL = [said(f"usual{n}", level=9.5 + n / 8, phone=0.076 + n / 1000) for n in range(9)]
QUESTION = "Did Maria make the marmalade?"


@pytest.mark.parametrize(
    ("manner", "kind", "measure"),
    [
        ({"level": 16}, Flaw.PITCH, 6),
        ({"level": 5}, Flaw.PITCH, -5),
        ({"phone": 0.05}, Flaw.PACE, 1.6),
        ({"phone": 0.12}, Flaw.PACE, 0.67),
        ({"fall": 0}, Flaw.MONOTONE, 0),
    ],
)
def test_a_take_unlike_its_speakers_others_is_noted_with_its_measure(manner, kind, measure):
    [finding] = delivery_of([*USUAL, said("odd", **manner)], {})
    assert finding[:3] == ("odd", kind, pytest.approx(measure, rel=0.05))


def test_squeezed_phones_are_no_fast_pace_if_the_syllables_take_their_usual_time():
    odd = said("odd")
    lengths = np.resize([0.02, 0.02, 0.2], len(odd.semitones))
    ends = np.cumsum(lengths)
    odd = replace(odd, utterance=with_times(odd.utterance, ends - lengths, ends))
    assert delivery_of([*USUAL, odd], {}) == []


def test_a_lively_speaker_is_allowed_a_wider_range():
    lively = [said(f"lively{level}", level=level) for level in range(5, 15)]
    assert delivery_of([*lively, said("odd", level=16)], {}) == []


@pytest.mark.parametrize(("rate", "kind"), [(22_050, Flaw.SAMPLE_RATE), (48_000, Flaw.PITCH)])
def test_a_sample_rate_is_blamed_only_if_it_explains_the_pitch(rate, kind):
    rates = {one.id: 16_000 for one in USUAL} | {"odd": rate}
    [finding] = delivery_of([*USUAL, said("odd", level=15.5)], rates)
    assert finding.kind is kind


@pytest.mark.parametrize(("rise", "noted"), [(7, ["flat"]), (2, [])])
def test_a_falling_question_is_noted_only_if_its_speakers_others_rise(rise, noted):
    questions = [said(f"question{n}", QUESTION, rise=rise) for n in range(6)]
    others = [said("flat", QUESTION), said("wh", "Who made the marmalade?")]
    findings = delivery_of([*USUAL, *questions, *others], {})
    assert [(one.utterance, one.kind) for one in findings] == [(n, Flaw.QUESTION) for n in noted]


def test_what_most_takes_of_a_speaker_share_is_said_once_but_for_a_far_worse_take():
    severities = {"a0": 0.1, "a1": 0.2, "a2": 0.2, "a3": 0.3, "a4": 0.9, "b0": 0.1}
    findings = [Finding(name, Flaw.NOISE, 0, "", one, "") for name, one in severities.items()]
    speakers = {speaker: {f"{speaker}{n}" for n in range(7)} for speaker in "ab"}
    single, [shared] = reviewing.summed_up(findings, speakers)
    assert [finding.utterance for finding in single] == ["a4", "b0"]
    assert (shared.speaker, len(shared.utterances)) == ("a", 5)


def spoil(path, damage):
    samples, rate = soundfile.read(path)
    soundfile.write(path, damage(samples), rate)


def hissing(level):
    return lambda samples: samples + level * samples.std() * hiss(len(samples), 0) / SPOKEN.std()


def test_check_prints_the_worst_first_and_reviews_a_take_that_it_left_out(run, tmp_path):
    corpus = write_corpus(tmp_path / "corpus", range(3))
    spoil(corpus / "u00.wav", hissing(0.2))
    spoil(corpus / "u01.wav", hissing(0.6))
    (corpus / "u01.txt").write_text(SENTENCES[4], encoding="utf-8")
    report = json.loads(run("check", corpus, "--lang", "es", "--json")[1])
    assert [fault["utterance"] for fault in report["faults"]] == ["u01"]
    noisy = [one for one in report["review"] if one["kind"] == "noise"]
    assert [one["utterance"] for one in noisy] == ["u01", "u00"]
    assert {"utterance": "u00", "detail": noisy[1]["detail"]} in report["notes"]
    out = run("check", corpus, "--lang", "es")[1]
    assert out.index("Notes, worst first") < out.index("u01: noise") < out.index("u00: noise")


def test_check_says_once_that_a_whole_corpus_is_noisy(run, tmp_path):
    corpus = write_corpus(tmp_path / "corpus", range(5))
    for path in corpus.glob("*.wav"):
        spoil(path, hissing(0.2))
    code, out, _ = run("check", corpus, "--lang", "es", "--strict")
    assert (code, out.count("noise:")) == (0, 1)
    assert "5 of 5 takes" in out


def test_a_build_makes_no_review(tmp_path):
    corpus = write_corpus(tmp_path / "corpus", range(1))
    assert Ingestion("es", {}, jobs=1).run(corpus).report.review is None


def test_the_demo_corpus_has_no_flaw():
    only = [entry.id for entry in sentences()[:15]]
    assert check(DEMO, language="en", only=only, jobs=1).review == ((), ())


def test_each_spoilt_take_is_noted_for_its_own_flaw_and_no_other_take(shared):
    with pytest.warns(entoa.EntoaWarning):
        report = check(shared / "cases/sound/bad-takes", language="nl", jobs=1)
    assert {(one.utterance, one.kind) for one in report.review.findings} == {
        ("clipped", Flaw.CLIPPING),
        ("noise5dB", Flaw.NOISE),
        ("reverb", Flaw.ECHO),
        ("dropouts", Flaw.DROPOUTS),
        ("cut_start", Flaw.CUT_START),
        ("cut_end", Flaw.CUT_END),
        ("retake_restart", Flaw.FALSE_START),
        ("mono_f0", Flaw.MONOTONE),
        ("other_speaker_pitch", Flaw.PITCH),
        ("wrong_rate", Flaw.SAMPLE_RATE),
    }
