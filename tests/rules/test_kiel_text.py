"""Accentuation by rule, the notation (1') to (7'), and PROLAB."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rule_models import intone_text, intone_tree

from entoa import language
from entoa.prosody import Modality, TextError
from entoa.rules import kiel


def say(text, **options):
    return intone_text(kiel.Kiel, text, "de", **options)


def accents(text, **options):
    contour = say(text, **options)
    steps = (step for step in contour.steps if step.level == "accent")
    return [
        f"{contour.utterance.words[s.words[0]].text} {s.description.split(':')[0]}" for s in steps
    ]


def accented(text):
    return [accent.split()[0] for accent in accents(text)]


def spoken(text):
    return " ".join(word.text for word in say(text).utterance.words)


def same(first, second):
    first, second = say(first), say(second)
    return np.array_equal(first.times, second.times) and np.array_equal(first.f0, second.f0)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Der Hund schläft in dem Garten.", "Hund schläft Garten"),
        ("Es wird so gewesen sein müssen.", "wird gewesen"),
        ("Er ist es.", "ist"),
        ("Er hat Peter einen Brief geschrieben.", "Peter Brief"),
        ("Er wird Peter einen langen Brief schreiben.", "Peter langen Brief"),
        ("Sie will das Haus des Vaters kaufen.", "Haus Vaters"),
        ("Er hat einem Freund geholfen.", "Freund geholfen"),
        ("Er hat Peter geholfen.", "Peter geholfen"),
        ("Er hat endlich geschrieben.", "endlich geschrieben"),
        ("Er hat in dem Garten geschlafen.", "Garten geschlafen"),
        ("Der Hund schläft.", "Hund schläft"),
    ],
)
def test_sentence_stress_follows_point_3(text, words):
    assert accented(text) == words.split()


def test_a_function_word_is_stressed_only_for_contrast():
    assert accented("Er wird nicht kommen können.")[-1] == "kommen"
    assert accented("Er wird nicht kommen #2# können.")[-1] == "können"


def test_a_compound_has_one_peak_on_its_first_element_and_falls_to_its_last():
    contour = say("Schornsteinfegermeister")
    (accent,) = (step for step in contour.steps if step.level == "accent")
    syllables = contour.utterance.syllables
    assert syllables[0].start < accent.times[1] < syllables[0].end
    assert accent.times[2] == pytest.approx(syllables[-2].vowel.start)


def test_a_hyphen_does_not_give_a_compound_a_second_full_accent():
    assert accents("Die Japan-Reise.") == ["Japan medial peak, slow descent"]


def test_marks_at_the_ends_of_lines_do_not_part_sentences():
    assert same("Anna ;;\nMaria\n#211p:#\nund Max", "Anna ;; Maria #211p:# und Max")


def test_the_unmarked_participle_is_the_partly_deaccented_one():
    assert same("Max hat einen Brief geschrieben.", "2Max 0hat+ 0einen+ 2Brief 1geschrieben .")
    assert same("Max hat+ einen+ Brief geschrieben .", "2Max 0hat+ 0einen+ 2Brief 2geschrieben .")


def test_the_participle_sinks_as_its_digit_does():
    contours = [say(f"2Max 0hat+ 0einen+ 2Brief {digit}geschrieben .") for digit in "210"]
    means = [c.at(np.linspace(c.utterance.words[-1].start, c.times[-1])).mean() for c in contours]
    assert means[0] > means[1] > means[2]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Kommt Anna?", "Anna late high valley"),
        ("Wo wohnt Anna?", "Anna medial peak"),
        ("Wo wohnt Anna ?", "Anna late high valley"),
        ("Das ist Anna!", "Anna late peak"),
        ("Frag Anna!", "Anna medial peak"),
        ("Das ist Anna...", "Anna early low valley"),
        ("Erst kam Anna, dann Max.", "Anna early low valley"),
        ("Kommt Anna oder Max?", "Anna late high valley"),
        ("Kommt Max oder Anna?", "Anna medial peak"),
        ("Anna .", "Anna medial peak"),
        ("Anna ,", "Anna early low valley"),
        ("Anna .,", "Anna medial peak with a low fall-rise"),
        ("Anna .?", "Anna medial peak with a high fall-rise"),
        ("Anna,, komm.", "Anna medial peak with a low fall-rise"),
        ("Sie+ ist+ 2)Anna .", "Anna early peak"),
        ("Sie+ ist+ 2( Anna .", "Anna late peak"),
        ("Sie ist #6)# Anna.", "Anna early peak, emphasis 4"),
        ("Anna #010p:#, komm.", "Anna early low valley, fast rate"),
        ("Anna #010p:# kommt.", "Anna medial peak, no descent"),
    ],
)
def test_punctuation_modality_and_marks_choose_the_pitch_category(text, expected):
    assert expected in accents(text)


def test_a_given_modality_overrides_the_detected_one():
    assert accents("Anna.", modality=Modality.YES_NO_QUESTION) == ["Anna late high valley"]


@pytest.mark.parametrize(
    "text",
    [
        "Ich habe 2 Kinder und 1,5 Hunde (siehe Punkt 2) im 3D-Kino.",
        "Das 8jährige Kind kam 3mal um 9Uhr und lief 5km.",
        'Sie sagte: "Aber geht\'s?" Es ist 1 + 1 = 2, usw., in C++.',
        "Na ja... vielleicht.",
    ],
)
def test_ordinary_text_is_not_mistaken_for_notation(text):
    assert np.array_equal(say(text).f0, intone_tree(kiel.Kiel, language.analyse(text, "de")).f0)


def test_marks_mean_the_same_bare_and_between_hashes():
    assert same("3(Anna +2110p: kommt .", "#3(#Anna #+2110p:# kommt.")
    assert same("Anna #2110# kommt", "Anna #110p:# kommt")


def test_lexical_marks_move_the_stress_and_tell_a_compound_from_a_simple_word():
    compound, simple, moved = say("R'ück#s\"icht R'ücksicht Rücks'icht").utterance.words
    assert [word.text for word in (compound, simple, moved)] == ["Rücksicht"] * 3
    assert [word.syllables[1].secondary_stress for word in (compound, simple)] == [True, False]
    assert (compound.stress, simple.stress, moved.stress) == (0, 0, 1)


def test_a_phonetic_word_has_its_own_sounds_and_stress():
    word = say("Er ist froh #0DAR'Y:Br#,, ja.").utterance.words[3]
    assert "".join(sound.phone for sound in word.allophones) == "daʁyːbɐ"
    assert (word.stress, word.tonic) == (1, False)


def test_more_full_stops_make_a_longer_pause():
    pairs = [say(f"#2# Gut{'.' * count} Danke.").utterance.words for count in (1, 2, 3, 4)]
    assert np.diff([second.start - first.end for first, second in pairs]) == pytest.approx(0.25)


def test_a_long_sentence_gets_a_break_for_breath_unless_its_phrasing_is_marked():
    assert len(say("Anna malt Rosen und " * 5).utterance.phonic_groups) > 1
    assert len(say("Anna malt Rosen und+ " * 5).utterance.phonic_groups) == 1
    assert len(say("Anna ;; " + "Anna malt Rosen und " * 5).utterance.phonic_groups) == 1


def test_boundaries_bracket_a_sum():
    def groups(text):
        return [len(group.words) for group in say(text).utterance.phonic_groups]

    assert groups("zehn 211p: minus+ zwei 100p: mal+ drei") == [1, 4]
    assert groups("zehn 100p: minus+ zwei 211p: mal+ drei") == [3, 2]


@pytest.mark.parametrize(
    ("labels", "notation"),
    [
        ("&2^ 'Anna &0 ist+ &1. &2( m'üde . &2. &PGn", "2Anna ist+ 100p: 2(müde ."),
        ("&2( Anna , &0. &2) schläft ? &2. &PGn", "2(Anna ;; 2)schläft ."),
        ("&2^ Anna &2. &PG/ &PGn &2^ schläft .", "Anna +200p: schläft ."),
        ("&HP &0ist+ &3[ Anna &? &PGn", "p:= ist+ 3(Anna ?"),
        ("&2] Anna &, &PGn p: &2^ schläft &2. &PGn", "Anna +212p: , schläft ."),
        ("&2^ Anna z: &1. &=PGn &2^ schläft &2., &PGn", "Anna 120p: schläft .,"),
        ("&RP &2^ Anna &2. &PGn &RM &2^ schläft &2. &PGn", "Anna +0210p: schläft ."),
        ("&2^ Anna &0. &|2^ schläft &2. &PGn", "&2^ Anna &0. &|2- schläft &2. &PGn"),
    ],
)
def test_prolab_labels_give_the_contour_of_the_notation(labels, notation):
    assert same(labels, notation)


def test_prolab_speaks_hesitations_and_false_starts_and_obeys_an_upstep():
    labels = "&2 <ähm> &PGn h: &0 +/is=/+ &PG/ &2^ 'Anna &1. &|2^ m'alt &2. &PGn"
    assert spoken(labels) == "ähm is Anna malt"
    assert "T2F0 130.0" in say(labels).steps[-2].description


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Anna #3 kommt", "character 6: expected marks and then a closing #"),
        ("Anna #!# kommt", "character 7: expected a stress digit"),
        ("Anna #AWA# kommt", "character 8: expected a mark, or a phonetic word"),
        ("Anna 213p: kommt", r"character 6: expected digits for rate \(0-3\)"),
        ("Anna 4212p:", "character 6: expected digits"),
        ("Anna 22212p:", "character 6: expected digits"),
        ("Anna #3#", "character 7: expected a word after this mark"),
        ("211p: Anna", "character 1: expected a word before this mark"),
        ("#2# #3# Anna", "character 6: expected a word, since its stress is already marked"),
        ("#)# Anna ;; kommt", "character 2: expected a medial or late peak to open a hat"),
        ("Anna ;; #(# kommt", "character 10: expected an early or medial peak within a hat"),
        ("&2^ Anna &XY", "character 10: expected a PROLAB label"),
    ],
)
def test_bad_notation_is_refused_with_its_position_and_what_was_expected(text, message):
    with pytest.raises(TextError, match=message):
        say(text)


def test_every_notated_example_of_the_paper_is_read(shared):
    lines = (shared / "papers/kiel-model-kim.txt").read_text(encoding="utf-8").splitlines()

    def passage(first, last):
        return "\n".join(lines[first - 1 : last])

    for first, last in ((169, 193), (202, 229), (237, 292)):
        assert not set(spoken(passage(first, last))) & set("#&+0123456789")
        assert say(passage(first, last)).utterance.warnings == ()
    assert spoken(passage(169, 193)).startswith("ähm Dienstag würde mir gut passen ähm das heißt")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("2Max 0hat+ 0einen+ 3Brief 0geschrieben .", "Max Brief"),
        *((f"Ja {mark}", "Ja") for mark in (".", ",", "?", ".,", ".?")),
        ("p:= 0Wie+ 0sieht 0das 0bei+ 0Ihnen+ 0am+ 3Donnerstag 0aus.", "Donnerstag"),
        *((f"Sie+ hat+ ja+ 2{mark}gelogen .", "gelogen") for mark in (")", "", "(")),
        *((f"Wie+ 2{mark} heißt du+ {end}", "heißt") for mark in "()" for end in "?,"),
        ("zehn 211p: minus+ zwei 100p: mal+ drei", "zehn zwei drei"),
        *((f"mit+ roten gelben {rate}212p:", "roten gelben") for rate in range(4)),
        ("mit+ roten gelben +2110p: blauen schwarzen 2212p:", "roten gelben blauen schwarzen"),
    ],
)
def test_the_papers_short_examples_have_the_accents_it_marks(text, words):
    assert accented(text) == words.split()


PIECES = """Anna ist+ Tisch ob pst 2 0 1 9 ( ) . , ? .? ., ,, ;; .. ! p: p:= = 000p: 110p: +0222p:
    ' " #3# #1(# #0# #)# #200p:#, #M'A# # &2^ &0 &1] &0. &2. &, &PGn &HP &RP z: h: 🙂"""


@given(st.lists(st.tuples(st.sampled_from(PIECES.split()), st.sampled_from(["", " ", " Anna "]))))
def test_any_string_of_marks_gives_a_contour_or_an_error_in_one_line(pieces):
    try:
        contour = say("".join(piece + gap for piece, gap in pieces))
    except TextError as error:
        assert "\n" not in str(error)
    else:
        assert np.all(np.diff(contour.times) > 0)
        assert np.all((contour.f0 > 40) & (contour.f0 < 400))


def test_a_name_at_the_end_is_a_tail_in_prose_and_keeps_its_accent_in_bare_notation():
    assert accented("Kommst du morgen, Anna?")[-1] == "morgen"
    assert accented("Kommst du+ morgen , Anna ?")[-1] == "Anna"
