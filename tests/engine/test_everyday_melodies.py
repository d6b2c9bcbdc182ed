"""What textbooks say of everyday sentences, asked of each bundled voice. Pitch is in semitones."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from everyday import SENTENCES

import entoa
from entoa.prosody import to_semitones

voice = cache(entoa.Voice.bundled)


@cache
def renditions(language, text):
    estimate = voice(language).predict(text, model="estimate")
    return [estimate, *voice(language).variants(text, 3)]


@pytest.fixture(params=enumerate(["estimate", "guided", "second", "third"]), ids=lambda p: p[1])
def say(request):
    return lambda language, text: renditions(language, text)[request.param[0]]


def each(kind, *languages):
    cases = [(code, text) for code in languages or SENTENCES for text in SENTENCES[code][kind]]
    return pytest.mark.parametrize(("language", "text"), cases)


def everything(language):
    return [text for texts in SENTENCES[language].values() for text in texts]


def pitch(contour, *times):
    return to_semitones(contour.at(np.array(times)))


def accents(contour):
    groups = contour.utterance.tonic_groups
    return pitch(contour, *(group.stressed_syllable.vowel.middle for group in groups))


def heard(contour, start=0, end=np.inf):
    frames = contour.sample(0.005)
    return to_semitones(frames.f0[frames.voiced & (start <= frames.times) & (frames.times < end)])


def ending(contour):
    """How far the last 100 ms of voicing lie above the sentence's median."""
    return np.median(heard(contour)[-20:]) - np.median(heard(contour))


@each("statement")
def test_a_statement_ends_low_and_is_no_monotone(language, text, say):
    contour = say(language, text)
    assert ending(contour) <= -1
    assert np.ptp(heard(contour)) >= 4


@pytest.mark.parametrize("language", ["es", "gl"])
@pytest.mark.parametrize("text", ["Hola.", "Si.", "Está na casa.", "Dime algo."])
def test_a_short_sentence_falls_though_the_speaker_read_only_long_ones(language, text, say):
    contour = say(language, text)
    last = heard(contour, contour.utterance.tonic_groups[-1].stressed_syllable.start)
    assert last[0] - last[-1] >= 2


@each("statement", "es", "de", "en")
def test_a_statement_is_higher_in_its_first_third_than_in_its_last(language, text, say):
    first, _, last = np.array_split(heard(say(language, text)), 3)
    assert first.mean() - last.mean() >= 1


@each("statement", "gl")
def test_the_accents_of_a_galician_statement_step_down(language, text, say):
    first, *_, last_but_one, _ = accents(say(language, text))
    assert first - last_but_one >= 1


@each("yes_no_question", "en", "es", "de", "fr", "nl")
def test_a_yes_no_question_ends_high(language, text, say):
    assert ending(say(language, text)) >= 2


@each("yes_no_question", "gl")
def test_a_galician_yes_no_question_ends_low(language, text, say):
    assert ending(say(language, text)) <= -4


@each("wh_question", "es", "gl", "fr")
def test_a_wh_question_peaks_on_its_question_word_and_falls(language, text, say):
    contour = say(language, text)
    asking = entoa.language.get(language).vocabulary["interrogatives"]
    word = next(word for word in contour.utterance.words if word.text.lower() in asking)
    assert pitch(contour, word.syllables[word.stress].vowel.middle) - accents(contour)[-1] >= 2
    assert ending(contour) <= -2


@each("wh_question", "en", "de")
def test_an_english_or_german_wh_question_falls_from_its_last_accent(language, text, say):
    contour = say(language, text)
    last = heard(contour, contour.utterance.tonic_groups[-1].stressed_syllable.start)
    assert last.max() - last[-1] >= 3


@each("enumeration", "en")
def test_the_items_of_an_english_list_rise_but_for_the_last(language, text, say):
    contour = say(language, text)
    words = contour.utterance.words
    for word, following in pairwise(words):
        if word.punctuation or following.text == "and":
            item = heard(contour, word.syllables[word.stress].vowel.start, word.end)
            assert item[-1] - item.min() >= 1.5
    assert ending(contour) <= -1


@each("enumeration")
def test_the_items_of_a_list_end_above_its_last(language, text, say):
    contour = say(language, text)
    *items, last = (heard(contour, g.start, g.end)[-1] for g in contour.utterance.phonic_groups)
    assert min(items) - last >= 2


@pytest.mark.parametrize("text", ["Regnet es?", *SENTENCES["de"]["yes_no_question"]])
def test_the_papers_german_yes_no_question_rises_as_the_speakers_do(text):
    f0 = heard(voice("de").predict(text, model="paper"))
    assert f0[-1] - np.median(f0) >= 2


@pytest.mark.parametrize("text", ["A miña nena mira a lúa.", *SENTENCES["gl"]["statement"]])
def test_the_papers_galician_statement_ends_low_and_does_not_rise(text):
    contour = voice("gl").predict(text, model="paper")
    assert ending(contour) < 0
    assert heard(contour)[-1] <= accents(contour)[-1] + 0.1


@pytest.mark.parametrize("language", ["es", "gl"])
def test_spanish_and_galician_have_the_pace_of_read_speech(language):
    trees = [contour.utterance for contour in voice(language).predict_many(everything(language))]
    seconds = sum(group.end - group.start for tree in trees for group in tree.phonic_groups)
    assert 5 <= sum(len(tree.syllables) for tree in trees) / seconds <= 7.5


@pytest.mark.parametrize("language", SENTENCES)
def test_no_rendition_moves_six_semitones_in_50_ms(language):
    for text in everything(language):
        renditions = voice(language).variants(text, 4)
        for contour in (*renditions, voice(language).predict(text, model="paper")):
            f0 = to_semitones(contour.sample(0.005).f0)
            assert np.abs(f0[10:] - f0[:-10]).max() < 6, text
