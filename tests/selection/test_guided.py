"""Guided selection on a made-up speaker whose melody is known."""

import pickle
import random

import duckdb
import numpy as np
import pytest
from factories import recording, utterance
from hypothesis import given
from hypothesis import strategies as st

import entoa
from entoa import prosody
from entoa.assemble.finishing import limit_speed
from entoa.engine.predict import intone
from entoa.prosody import Modality, to_semitones

WORDS = ["'ma.la", "ka.'mi", "'pan", "'me.di.ko", "la/determiner", "'ko.me/verb", "sa.'li.da"]
TEXT = "La niña come pan con queso en casa de su abuela."


def melody(tree):
    """Falls from 10 to 4 semitones over the sentence, with accents 3 semitones high."""
    nuclei = [placed for placed in tree.walk() if placed.nucleus]
    return np.array([10 - 6 * p.allophone.middle / tree.end + 3 * p.stressed for p in nuclei])


def sentences(count, seed):
    chance = random.Random(seed)
    return [" ".join(chance.choices(WORDS, k=chance.randint(3, 7))) for _ in range(count)]


def at_nuclei(contour):
    return to_semitones(contour.at([s.vowel.middle for s in contour.utterance.syllables]))


@pytest.fixture(scope="module")
def voice(voice_of):
    noise = np.random.default_rng(0)
    melodies = ((text, melody(utterance(text))) for text in sentences(120, seed=0))
    return voice_of(
        *(
            recording(f"r{number}", text, values + noise.normal(0, 0.7, len(values)))
            for number, (text, values) in enumerate(melodies)
        )
    )


def test_it_learns_the_melody_better_than_either_baseline(voice):
    trees = [utterance(text) for text in sentences(20, seed=1)]

    def error(model):
        contours = intone(trees, model=model, voice=voice)
        return np.mean([np.std(at_nuclei(c) - melody(c.utterance)) for c in contours])

    assert error("estimate") < error("guided") < min(error("average"), error("declination"))
    assert error("estimate") < 0.7


@pytest.mark.parametrize("model", ["guided", "paper"])
def test_the_nuclei_can_be_rebuilt_from_the_explanation_and_the_database(voice, model):
    for record in (
        c.to_dict(explain=True)
        for c in voice.predict_many([TEXT, "Ven, ven."], model=model, modality="statement")
    ):
        steps = [step for step in record["explanation"] if step["level"] == "tonic_group"]
        groups = [t for group in record["phonic_groups"] for t in group["tonic_groups"]]
        assert [step["words"] for step in steps] == [group["words"] for group in groups]
        for step in steps:
            vowels = [p for p in record["phones"] if p["vowel"] and p["word"] in step["words"]]
            with duckdb.connect(voice.path, read_only=True) as database:
                stored = database.execute(
                    "SELECT f0, stressed FROM allophones"
                    " WHERE utterance = ? AND tonic_group = ? AND nucleus ORDER BY position",
                    [step["source"], step["pattern"]],
                ).fetchall()
            offset = [s for _, s in stored].index(True) - [v["stressed"] for v in vowels].index(
                True
            )
            for index, vowel in enumerate(vowels, offset):
                if "fallback" in step["relaxed"] and not vowel["stressed"]:
                    continue
                if 0 <= index < len(stored):
                    shifted = stored[index][0] * 2 ** (step["shift"] / 12)
                    assert vowel["f0"] == pytest.approx(shifted, abs=0.02)


def test_each_segmental_row_is_a_stored_syllable_plus_its_shift(voice):
    [contour] = intone([utterance("'ma.la sa.'li.da 'me.di.ko")], model="guided", voice=voice)
    rows = [step for step in contour.steps if step.level == "segmental"]
    assert rows
    with duckdb.connect(voice.path, read_only=True) as database:
        for step in rows:
            end = "stressed" if step.description.startswith("accent") else "last"
            voicing, stored = database.execute(
                f"SELECT {end}_voicing, {end}_values FROM tonic_groups WHERE id = ?", [step.pattern]
            ).fetchone()
            voiced = np.array(stored)[[kind != "u" for kind in voicing]]
            assert to_semitones(contour.at(step.times)) == pytest.approx(voiced + step.shift)


def test_a_row_that_relaxes_no_position_keeps_the_papers_rule(voice):
    """Section 5: the same place in the phonic group, and no leeway for the first and the last."""
    with duckdb.connect(voice.path, read_only=True) as database:
        rows = database.sql(
            "SELECT t.id, t.position, p.length FROM tonic_groups t"
            " JOIN phonic_groups p ON p.id = t.phonic_group"
        ).fetchall()
    places = {key: (position, length) for key, position, length in rows}
    seen = set()
    trees = [utterance(text) for text in sentences(30, seed=2)]
    for contour in intone(trees, model="guided", voice=voice):
        steps = [step for step in contour.steps if step.level == "tonic_group"]
        for place, step in enumerate(steps):
            position, length = places[step.pattern]
            edges = (position == 0, position == length - 1), (place == 0, place == len(steps) - 1)
            same = edges[0] == edges[1] and (position == place or edges[0][1])
            assert same == ("position" not in step.relaxed)
            seen.add(same)
    assert seen == {True, False}


def test_a_tune_row_gives_how_far_it_moves_the_statement(voice):
    question, statement = voice.predict_many(["¿Come pan con queso?", "Come pan con queso."])
    moves = question.semitones - np.interp(question.times, statement.times, statement.semitones)
    [tune] = (step for step in question.steps if step.level == "tune")
    assert tune.shift == pytest.approx(moves.mean(), abs=0.01)
    assert f"{moves.min():+.1f} to {moves.max():+.1f} st" in tune.description


@given(points=st.lists(st.tuples(st.floats(0.001, 0.1), st.floats(-12, 12)), min_size=2))
def test_any_contour_is_slowed_to_half_an_octave_in_50_ms_and_no_further(points):
    gaps, semitones = np.array(points).T
    rough = prosody.Contour(utterance("'ma.la"), "paper", gaps.cumsum(), semitones)
    slowed = limit_speed(rough)
    frames = to_semitones(slowed.at(np.arange(0, gaps.sum() + 0.1, 0.001)))
    assert np.abs(frames[50:] - frames[:-50]).max() < 6
    assert bool(slowed.steps) == (slowed is not rough)
    if (np.abs(np.diff(semitones)) <= 60 * gaps[1:]).all():
        assert not slowed.steps


def test_a_contour_keeps_its_steps_through_pickling(voice):
    copy = pickle.loads(pickle.dumps(voice.predict(TEXT)))
    assert copy.to_dict(explain=True) == voice.predict(TEXT).to_dict(explain=True)


def test_a_batch_gives_what_single_predictions_give(voice):
    texts = [TEXT, "¿Vienes?", "Hola, amigo. Adiós.", TEXT]
    for batched, text in zip(voice.predict_many(texts), texts, strict=True):
        assert batched.to_dict(explain=True) == voice.predict(text).to_dict(explain=True)


def test_variants_differ_audibly_and_the_first_is_the_prediction(voice):
    renditions = [contour.semitones for contour in voice.variants(TEXT, 4)]
    assert np.array_equal(renditions[0], voice.predict(TEXT).semitones)
    for index, later in enumerate(renditions):
        for earlier in renditions[:index]:
            assert np.abs(later - earlier).max() > 1


def test_a_training_utterance_is_never_its_own_source(voice):
    trees = [utterance(text) for text in sentences(10, seed=0)]
    names = [f"r{number}" for number in range(10)]
    for name, contour in zip(
        names, intone(trees, model="guided", voice=voice, ids=names), strict=True
    ):
        assert name not in {step.source for step in contour.steps}


def test_new_text_takes_the_corpus_durations(voice):
    durations = [sound.duration for sound in voice.predict(TEXT).utterance.allophones]
    assert durations == pytest.approx([0.1] * len(durations), abs=0.01)


def test_long_unpunctuated_text_breaks_where_the_speaker_does(voice_of):
    clause = "'ma.la 'ko.me/verb sa.'li.da"
    habit = f"{clause}, i/conjunction {clause}, i/conjunction {clause}"
    voice = voice_of(*(recording(f"r{number}", habit, [5] * 23) for number in range(10)))
    text = "Marta compra naranjas y Pedro vende manzanas y Lola pinta paredes y Luis toca guitarras"
    groups = voice.predict(text).utterance.phonic_groups
    assert [group.words[0].text for group in groups] == ["Marta", "y", "y", "y"]
    as_long_as_the_speakers = "Marta compra naranjas, y Pedro vende manzanas."
    before, after = voice.predict(as_long_as_the_speakers).utterance.phonic_groups
    assert after.start - before.end == pytest.approx(0.2, abs=0.005)


def test_pitch_and_span_move_the_contour(voice):
    plain = voice.predict(TEXT).semitones - voice.range.level
    moved = voice.predict(TEXT, pitch=200, span=2 * voice.range.span)
    assert moved.semitones == pytest.approx(12 + 2 * plain)


def test_pooled_speakers_are_moved_into_one_range(voice_of):
    voice = voice_of(
        recording("a1", "'ma.la", [4, 0], speaker="low"),
        recording("a2", "'ma.la", [4, 0], speaker="low"),
        recording("b", "'ma.la", [20, 12], speaker="high"),
    )
    assert voice.patterns.tonic_groups[2].nuclei == pytest.approx([4, 0], abs=0.3)


@pytest.mark.parametrize("model", ["guided", "estimate", "paper"])
@given(
    words=st.lists(
        st.tuples(
            st.sampled_from([*WORDS, "a.a.a.a.a.a.'a.a.a.a.a", "'e"]),
            st.sampled_from(["", "", ","]),
        ),
        min_size=1,
        max_size=30,
    ),
    modality=st.sampled_from(list(Modality)),
)
def test_any_sentence_is_stitched_into_a_finite_contour_on_rising_times(
    voice, model, words, modality
):
    tree = utterance(" ".join(word + mark for word, mark in words), modality)
    [contour] = intone([tree], model=model, voice=voice)
    assert np.all(np.diff(contour.times) > 0)
    assert np.all((contour.f0 > 60) & (contour.f0 < 600))
    assert contour.utterance == tree
    assert prosody.breaks_of(contour.utterance) == prosody.breaks_of(tree)


def test_a_voice_of_one_short_recording_still_speaks(voice_of):
    voice = voice_of(recording("only", "'ma", [7]))
    assert voice.predict(TEXT).f0 == pytest.approx(150, abs=3)
    with pytest.raises(entoa.EntoaError, match="its own source"):
        intone([utterance("'ma")], model="guided", voice=voice, ids=["only"])
