"""Section 5 of the Galician paper, rule by rule, on voices small enough to work out by hand.

F0 is in semitones, one value to a syllable unless there is one for each allophone.
"""

import numpy as np
import pytest
from factories import recording, utterance

from entoa.selection.ladder import LADDER


def intone(voice, notation, modality="statement", *, sentence_level=False, name=None):
    request = voice.request(model="paper", sentence_level=sentence_level)
    return next(request.intone([utterance(notation, modality)], name and [name]))[0]


def nuclei(contour):
    middles = [syllable.vowel.middle for syllable in contour.utterance.syllables]
    return pytest.approx(np.interp(middles, contour.times, contour.semitones).tolist(), abs=1e-4)


def steps(contour, level):
    return [step for step in contour.steps if step.level == level]


def sources(contour, level):
    return [step.source for step in steps(contour, level)]


def test_the_skeleton_has_the_same_modality(voice_of):
    voice = voice_of(
        recording("statement", "'ma.ma 'ko.me/verb", [5, 4, 3, 0]),
        recording("question", "'ma.ma 'ko.me/verb", [5, 4, 2, 9], "yes_no_question"),
    )
    contour = intone(voice, "'ne.na 'be.be/verb", "yes_no_question")
    assert sources(contour, "phonic_group") == ["question"]
    assert nuclei(contour) == [5, 4, 2, 9]


def test_the_skeleton_has_the_same_sequence_of_syntagmas(voice_of):
    voice = voice_of(
        recording("verb last", "'ma.ma 'ko.me/verb", [5, 5, 3, 3]),
        recording("verb first", "'ko.me/verb 'ma.ma", [8, 8, 1, 1]),
    )
    [skeleton] = steps(intone(voice, "'be.be/verb 'ne.na"), "phonic_group")
    assert (skeleton.source, skeleton.semitones.tolist()) == ("verb first", [8, 1])
    assert skeleton.relaxed == ()


def test_of_several_skeletons_the_one_whose_tonic_groups_fit_best_wins(voice_of):
    voice = voice_of(
        recording("a", "'ma.ma 'ko.me/verb", [5, 5, 3, 3]),
        recording("b", "'ma.ma 'ko.me/verb", [5, 5, 3, 3]),
        recording("oxytones", "pa.'pa ko.'mi/verb", [9, 9, 0, 0]),
    )
    assert sources(intone(voice, "be.'be be.'bi/verb"), "phonic_group") == ["oxytones"]


def test_of_skeletons_that_fit_equally_the_most_typical_wins(voice_of):
    peaks = {"first": 12, "typical": 6, "last": 3}
    voice = voice_of(
        *(recording(name, "'ma.ma 'ko.me/verb", [p, p, 2, 2]) for name, p in peaks.items())
    )
    assert sources(intone(voice, "'ne.na 'be.be/verb"), "phonic_group") == ["typical"]


def test_a_tonic_group_of_the_same_accent_is_hung_on_the_skeletons_target(voice_of):
    voice = voice_of(
        recording("skeleton", "'ma.ma 'ko.me/verb", [10, 8, 4, 1]),
        recording("oxytone", "ko.'mi/verb 'pan", [2, 5, 0]),
    )
    contour = intone(voice, "pa.'pa 'be.be/verb")
    first = steps(contour, "tonic_group")[0]
    assert (first.source, first.shift) == ("oxytone", 5)
    assert nuclei(contour) == [7, 10, 4, 1]


@pytest.mark.parametrize(
    ("notation", "position", "source", "relaxed"),
    [
        ("'la 'la ka.'la.ma.la 'la 'la 'la", 2, "donor", ()),
        ("'la ka.'la.ma.la 'la 'la 'la 'la", 1, "donor", ("position",)),
        ("'la 'la 'la ka.'la.ma.la 'la 'la", 3, "donor", ("position",)),
        ("'la 'la 'la 'la ka.'la.ma.la 'la", 4, "skeleton", ("fallback",)),
    ],
)
def test_a_medial_tonic_group_may_come_from_one_place_away(
    voice_of, notation, position, source, relaxed
):
    voice = voice_of(
        recording("skeleton", "'la 'la 'la 'la 'la 'la", [6, 5, 4, 3, 2, 1]),
        recording("donor", "'la 'la ka.'la.ma.la 'la", [1, 1, 2, 4, 3, 2, 0]),
    )
    step = steps(intone(voice, notation), "tonic_group")[position]
    assert (step.source, step.relaxed) == (source, relaxed)


def test_the_first_and_last_tonic_groups_come_only_from_the_first_and_last(voice_of):
    voice = voice_of(recording("medial", "'la 'ka.sa 'la", [3, 2, 1, 0]))
    first, _, last = steps(intone(voice, "'ka.sa 'ka.sa 'ka.sa"), "tonic_group")
    assert first.relaxed == last.relaxed == ("fallback",)


def test_the_fallback_takes_the_pre_and_post_tonic_nuclei_and_interpolates_the_rest(voice_of):
    voice = voice_of(recording("only", "ma.ma.'ma.ma 'ma", [0, 4, 8, 6, 2]))
    contour = intone(voice, "na.na.'na.na.na 'sa")
    assert steps(contour, "tonic_group")[0].relaxed == ("fallback",)
    assert nuclei(contour) == [4, 4, 8, 6, 4, 2]


def test_the_segmental_shapes_are_used_at_the_accent_and_the_boundary(voice_of):
    voice = voice_of(recording("only", "'man.ma.man", [1, 5, 9, 7, 4, 6, 2, 0]))
    contour = intone(voice, "'lel.le.lel")
    # The middle syllable is neither, so its consonant lies between its neighbours.
    assert contour.semitones.tolist() == pytest.approx([1, 5, 9, 6.5, 4, 6, 2, 0])


def test_no_segmental_shape_is_used_where_the_voicing_differs(voice_of):
    voice = voice_of(recording("only", "'man.man", [1, 5, 9, 7, 2, 2]))
    contour = intone(voice, "'pel.pel")
    assert steps(contour, "segmental") == []
    assert contour.semitones.tolist() == pytest.approx([5, 5, 4, 3, 2, 2])


def test_of_the_few_that_match_in_voicing_the_most_typical_of_all_wins(voice_of):
    voice = voice_of(
        recording("plunges", "'pa.ma", [9, 0]),
        recording("drops", "'pa.ma", [9, 2]),
        recording("sinks", "'pa.ma", [9, 6]),
        *(recording(f"voiced {number}", "'ma.ma", [9, 6]) for number in range(5)),
    )
    assert sources(intone(voice, "'ta.na"), "tonic_group") == ["sinks"]


def test_the_sentence_level_moves_each_phonic_group_to_a_stored_mean(voice_of):
    voice = voice_of(
        recording("two groups", "'ma.ma, 'ma.ma", [9, 7, 3, 1]),
        recording("three groups", "'ko.me/verb, 'la, 'ko.me/verb", [4, 0, 0, 7, 1]),
    )
    notation = "'be.be/verb, 'be.be/verb"
    apart, levelled = intone(voice, notation), intone(voice, notation, sentence_level=True)
    assert steps(apart, "sentence") == []
    assert [step.source for step in steps(levelled, "sentence")] == ["two groups"] * 2
    first, second = np.reshape(nuclei(apart).expected, (2, 2))
    assert nuclei(levelled) == [*(first - first.mean() + 8), *(second - second.mean() + 2)]


def test_a_group_longer_than_any_in_the_corpus_stretches_a_skeleton(voice_of):
    voice = voice_of(recording("three", "'la 'la 'la", [9, 6, 0]))
    contour = intone(voice, "'la 'la 'la 'la 'la")
    assert "length" in steps(contour, "phonic_group")[0].relaxed
    assert nuclei(contour) == [9, 8, 7, 6, 0]


def test_a_modality_that_the_corpus_lacks_is_reported_as_relaxed(voice_of):
    voice = voice_of(recording("statement", "'ma.ma", [3, 0]))
    contour = intone(voice, "'ne.na", "yes_no_question")
    assert any("modality" in step.relaxed for step in contour.steps)


@pytest.mark.parametrize("name", ["own", "the same recording under another name"])
def test_an_utterance_is_never_its_own_source(voice_of, name):
    voice = voice_of(
        recording("own", "'ma.ma 'ko.me/verb", [5, 4, 3, 0]), recording("other", "'la", [1])
    )
    contour = intone(voice, "'ma.ma 'ko.me/verb", sentence_level=True, name=name)
    assert {step.source for step in contour.steps} == {"other"}


def test_the_ladder_ends_with_no_demand_so_every_group_finds_a_skeleton():
    assert LADDER[-1] == ()


def test_f0_stays_level_up_to_a_pause(voice_of):
    contour = intone(voice_of(recording("only", "'ma, 'ma", [0, 12])), "'na, 'na")
    first, second = contour.utterance.phonic_groups
    assert contour.at(np.array([first.end, second.start])) == pytest.approx([100, contour.f0[-2]])


def test_a_boundary_tone_after_the_last_nucleus_reaches_a_word_that_ends_in_its_vowel(voice_of):
    voice = voice_of(recording("only", "ma.'man", [4, 4, 3, 3, 6], "yes_no_question"))
    contour = intone(voice, "pa.'pa", "yes_no_question")
    assert nuclei(contour) == [4, 3]
    assert contour.semitones[-1] == pytest.approx(6)
    assert contour.times[-1] < contour.utterance.end


def test_of_equal_last_groups_one_that_can_give_its_boundary_shape_wins(voice_of):
    voice = voice_of(
        *(recording(name, "'ma.ta", [5, 2]) for name in "ab"),
        recording("voiced", "'ma.man", [5, 1]),
    )
    assert sources(intone(voice, "'ne.nan"), "tonic_group") == ["voiced"]


def test_a_question_ends_as_most_of_the_speakers_do_though_another_has_its_accent(voice_of):
    voice = voice_of(
        recording("level", "'ma.ma", [5, 5], "yes_no_question"),
        *(recording(name, "'ma.ma.ma", [5, 7, 11], "yes_no_question") for name in "ab"),
    )
    assert intone(voice, "'ne.na", "yes_no_question").semitones[-1] == pytest.approx(11)
