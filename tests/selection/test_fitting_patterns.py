"""The patterns give `guided` its shape, and only fitting ones are borrowed."""

import json
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from everyday import SENTENCES
from factories import recording, utterance

import entoa
from entoa.engine.predict import intone
from entoa.language import analyse
from entoa.language.clips import with_cuts
from entoa.prosody import to_semitones

THREE = "'ma.la 'ko.me/verb 'ne.na"
TEXT = "Mala come nena."


def at_nuclei(contour):
    return to_semitones(contour.at([s.vowel.middle for s in contour.utterance.syllables]))


def sources(contour, *levels):
    return [step.source for step in contour.steps if step.level in levels]


def variants(voice, count, modality="statement"):
    return next(voice.request().intone([utterance(THREE, modality)], variants=count))


def takes(prefix, count, values, modality="statement", noise=0.2):
    rng = np.random.default_rng(0)
    return [
        recording(f"{prefix}{n}", THREE, values + rng.normal(0, noise, len(values)), modality)
        for n in range(count)
    ]


@pytest.fixture(scope="module")
def capricious(voice_of):
    """She rises or falls by 4 semitones after each stress, and nothing in the text says which."""
    rng = np.random.default_rng(0)
    melodies = [
        np.column_stack([rng.normal(6, 1, 3), rng.choice([-4, 4], 3)]).cumsum(axis=1).ravel()
        for _ in range(80)
    ]
    return voice_of(*(recording(f"r{n}", THREE, line) for n, line in enumerate(melodies)))


def test_the_estimate_takes_the_average_and_guided_what_the_speaker_did(capricious):
    [estimate] = intone([utterance(THREE)], model="estimate", voice=capricious)
    assert np.abs(np.diff(at_nuclei(estimate))[::2]).max() < 2
    for contour in variants(capricious, 5):
        assert np.abs(np.diff(at_nuclei(contour))[::2]) == pytest.approx([4, 4, 4], abs=0.01)


def test_before_the_ending_variants_take_both_of_her_ways_in_turn(capricious):
    moves = [np.diff(at_nuclei(contour))[:4:2] for contour in variants(capricious, 12)]
    rises_ahead = np.sign(moves).cumsum(axis=0)
    # Tossing a coin, both accents would stay this even once in seventeen times.
    assert np.abs(rises_ahead).max() <= 2


def test_the_stressed_vowels_are_a_real_skeleton_shifted(capricious):
    for contour in variants(capricious, 3):
        [skeleton] = (step for step in contour.steps if step.level == "phonic_group")
        spoken = capricious.patterns.phonic_groups[skeleton.pattern].targets
        assert at_nuclei(contour)[::2] == pytest.approx(np.add(spoken, skeleton.shift), abs=0.01)


def test_the_explanation_quotes_a_source_unless_the_voice_is_pruned(capricious, tmp_path):
    def descriptions(voice):
        return " ".join(step.description for step in voice.predict(TEXT).steps)

    assert "as in “mala kome nena”" in descriptions(capricious)
    assert "as in" not in descriptions(entoa.prune(capricious, tmp_path / "small.duckdb"))


def test_no_tonic_group_leaps_from_the_next_though_its_likest_case_would(voice_of):
    """She goes up and down, or down and up, by 6 semitones, and never leaps between words."""
    up = takes("up", 30, np.array([6, 12, 12, 6, 6, 6]))
    down = takes("down", 30, np.array([6, 0, 0, 6, 6, 6]))
    for contour in variants(voice_of(*up, *down), 8):
        assert np.abs(np.diff(at_nuclei(contour))[1::2]).max() < 2


def test_a_statement_never_borrows_a_questions_ending_nor_the_reverse(voice_of):
    line = np.array([8, 7, 7, 6, 6, 6])
    rise = np.array([8, 7, 7, 6, 6, 14])
    voice = voice_of(*takes("tells", 14, line), *takes("asks", 14, rise, "yes_no_question"))
    for modality, prefix in ("statement", "tells"), ("yes_no_question", "asks"):
        for contour in variants(voice, 20, modality):
            assert sources(contour, "tonic_group")[-1].startswith(prefix)
            assert sources(contour, "phonic_group")[0].startswith(prefix)


@pytest.mark.parametrize("fault", ["slipped", "unmeasured"])
def test_a_doubtful_nucleus_is_never_borrowed(voice_of, fault):
    line = np.array([8, 7, 7, 6, 6, 2])
    bad = takes("bad", 12, line + np.array([0, 0, 12 * (fault == "slipped"), 0, 0, 0]))
    if fault == "unmeasured":
        bad = [replace(one, measured=one.measured & (np.arange(12) != 5)) for one in bad]
    voice = voice_of(*takes("good", 12, line), *bad)
    for contour in variants(voice, 20):
        for step in contour.steps:
            if step.level == "tonic_group" and step.source.startswith("bad"):
                assert voice.patterns.tonic_groups[step.pattern].position != 1
        assert sources(contour, "phonic_group")[0].startswith("good")


@pytest.mark.parametrize("gap", [" ", "\n\n"])
def test_neighbouring_sentences_share_no_pattern(capricious, run, tmp_path, gap):
    (tmp_path / "text.txt").write_text(gap.join([TEXT] * 500))
    flags = "--document", tmp_path / "text.txt", "--voice", capricious.path, "--explain", "--json"
    used = [set() for _ in range(500)]
    for step in json.loads(run("predict", *flags).out)["explanation"]:
        if step["level"] in ("phonic_group", "tonic_group"):
            used[step["words"][0] // 3].add((step["level"], step["pattern"]))
    assert all(len(one) >= 2 and not one & following for one, following in pairwise(used))


def cuts(*texts):
    ids = [f"book-{number}" for number in range(len(texts))]
    trees = with_cuts(ids, [analyse(text, "en") for text in texts])
    return [(tree.starts_mid_sentence, tree.ends_mid_sentence) for tree in trees]


def test_the_clips_of_running_prose_know_where_they_are_cut():
    found = cuts("When it rained,", "John left", "and came back.", 'He said "no."', "then left.")
    assert found == [(False, True), (True, True), (True, False), (False, False), (True, False)]


def test_prompts_without_full_stops_or_capitals_are_whole():
    assert cuts("Hold the line", "thank you", "Goodbye.") == [(False, False)] * 3


@pytest.mark.parametrize("model", ["guided", "estimate", "paper"])
def test_a_clip_that_is_cut_teaches_neither_an_ending_nor_a_start(voice_of, model):
    """A whole sentence starts at 10 and ends at 0. Three times as many clips stay at 6 there."""

    def written(recordings, text):
        return [replace(one, utterance=replace(one.utterance, text=text)) for one in recordings]

    whole = written(takes("whole", 20, np.array([10, 10, 6, 6, 3, 0])), TEXT)
    cut = written(takes("cut", 60, np.array([6, 6, 6, 6, 6, 7])), "mala come nena,")
    [contour] = intone([utterance(THREE)], model=model, voice=voice_of(*whole, *cut))
    first, *_, last = at_nuclei(contour)
    assert first - last > 7


def test_a_real_voices_statements_end_on_no_question_and_on_no_inner_group():
    voice = entoa.Voice.bundled("nl")
    endings = {
        group.tonic_groups[-1].id
        for group in voice.patterns.phonic_groups
        if group.ends_sentence and not group.modality.question
    }
    for text in SENTENCES["nl"]["statement"]:
        for contour in voice.variants(text, 10):
            *_, last = (step for step in contour.steps if step.level == "tonic_group")
            assert last.pattern in endings
