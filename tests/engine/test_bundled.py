"""The bundled voices, and the question tunes of their languages."""

import numpy as np
import pytest
from factories import recording

import entoa
from entoa import corpora
from entoa.prosody import Modality, to_semitones

SENTENCES = {
    "en": ["You are coming", "She left the keys on the table", "It works", "They sold the old car"],
    "es": ["Vienes mañana", "Dejó las llaves en la mesa", "Tienes un lápiz", "Llegó el tren"],
    "gl": ["Vés mañá", "Deixou as chaves na mesa", "Chove moito", "Chegou o último autobús"],
    "de": ["Du kommst morgen", "Der Zug ist schon da"],
    "fr": ["Tu viens demain", "Le train est déjà parti"],
    "nl": ["Je komt morgen", "De trein is al weg"],
}


def pairs(*languages):
    return [(language, words) for language in languages for words in SENTENCES[language]]


def pitch(contour, time):
    return to_semitones(contour.at(time))


def ending(contour):
    frames = contour.sample(0.005)
    return np.median(to_semitones(frames.f0[frames.voiced][-20:]))


@pytest.mark.parametrize("language", SENTENCES)
@pytest.mark.parametrize("model", ["guided", "paper"])
def test_every_language_speaks_every_modality_with_no_corpus(language, model):
    voice = entoa.Voice.bundled(language)
    for modality in Modality:
        f0 = voice.predict(SENTENCES[language][1], model=model, modality=modality).f0
        assert voice.range.low / 2 < f0.min() < f0.max() < voice.range.high * 2


@pytest.mark.parametrize("language", SENTENCES)
def test_bundled_voices_are_small_pruned_and_credited(language):
    voice = entoa.Voice.bundled(language)
    assert corpora.voice_file(language).stat().st_size <= 3_000_000
    assert voice.pruned
    assert voice.credit


@pytest.mark.parametrize(("language", "words"), pairs("en", "es", "de", "fr", "nl"))
def test_a_yes_no_question_ends_three_semitones_above_the_statement(language, words):
    question, statement = entoa.Voice.bundled(language).predict_many([f"{words}?", f"{words}."])
    assert ending(question) - ending(statement) >= 3


@pytest.mark.parametrize(("language", "words"), pairs("gl"))
def test_a_galician_yes_no_question_falls_from_a_high_plateau(language, words):
    def before_last_stress(contour):
        tree = contour.utterance
        index = tree.syllables.index(tree.tonic_groups[-1].stressed_syllable)
        return pitch(contour, tree.syllables[index - 1].vowel.middle)

    question, statement = entoa.Voice.bundled(language).predict_many([f"{words}?", f"{words}."])
    assert before_last_stress(question) - before_last_stress(statement) >= 2
    assert before_last_stress(question) - ending(question) >= 4


def test_galician_says_that_it_borrows_from_spanish(run):
    explained = run("predict", "Onde deixaches as chaves?", "--lang", "gl", "--explain").out
    assert "Spanish" in explained
    assert "gl tune for wh_question" in explained


def test_corpus_patterns_win_over_the_tune_once_there_are_enough(voice_of):
    def falling_questions(count):
        statement = recording("s", "'ko.me/verb 'pa.sas", [5, 5, 4, 2])
        asked = "'ko.me/verb 'pa.sas", [9, 9, 3, 0], "yes_no_question"
        voice = voice_of(statement, *(recording(f"q{n}", *asked) for n in range(count)))
        contour = voice.predict("¿Come pasas?")
        return "tune" in {step.level for step in contour.steps}, contour.f0[-1] > contour.f0[0]

    assert falling_questions(2) == (True, True)
    assert falling_questions(30) == (False, False)


def test_english_has_a_lively_speaker_by_default_and_a_calm_one():
    """ARCTIC's slt reads within 6 semitones, and LJ Speech's reader within 15."""
    voice = entoa.Voice.bundled("en")
    assert voice.speakers == ["lj", "slt"]
    text = "She left the keys on the kitchen table."
    lively, calm = voice.predict(text), voice.predict(text, speaker="slt")
    assert np.ptp(lively.semitones) > 10 > np.ptp(calm.semitones)
    assert {step.source[:2] for step in lively.steps if step.source} == {"LJ"}
    assert {step.source[:6] for step in calm.steps if step.source} == {"arctic"}
