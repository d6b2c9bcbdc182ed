"""What a voice of the general front end learns about words, from made-up Czech recordings."""

import json
import shutil
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import entoa
from entoa import prosody
from entoa.db import read_knowledge
from entoa.db.corpus import read_recordings
from entoa.ingest.learning import save_voice
from entoa.language import Lexicon, analyse
from entoa.studio.service import Service

NOUNS = ("kočka", "holka", "máma", "teta")
VERBS = ("zpívá", "maluje", "odchází")
TEXTS = [
    *(f"Ta {noun} {verb}." for noun, verb in product(NOUNS, VERBS)),
    *(f"Proč {verb} {noun}?" for noun, verb in zip(NOUNS, VERBS, strict=False)),
    *(f"Vidí ta {noun} les?" for noun in NOUNS),
    "Pročpak zpívá?",
]


def recorded(texts, lexicon=None):
    for text in texts:
        tree = analyse(text, "cs", lexicon=lexicon)
        starts = 0.1 * np.arange(len(tree.allophones))
        tree = prosody.with_times(tree, starts, starts + 0.1)
        track = prosody.PitchTrack(0.0, 0.005, 9 - np.arange(0, tree.end, 0.005), 60.0, 500.0)
        phones = tuple(allophone.phone for allophone in tree.allophones)
        yield prosody.Recording(text, "", tree, 9 - starts, starts >= 0, phones, track)


def lexicon(folder, *lines):
    (folder / "words.tsv").write_text("\n".join(lines), encoding="utf-8")
    return Lexicon.read(folder / "words.tsv")


def reading(voice, text, **options):
    utterance = entoa.predict(text, voice=voice, **options).utterance
    return utterance.sentences[0].modality, [word.text for word in utterance.words if word.tonic]


@pytest.fixture(scope="module")
def voice(voice_of):
    return voice_of(*recorded(TEXTS), language="Czech")


def test_info_shows_the_function_words_and_question_words(voice, run):
    facts = json.loads(run("info", voice.path, "--json").out)
    assert facts["language"] == "cs"
    assert facts["learned_words"]["function_words"] == ["ta"]
    assert facts["learned_words"]["question_words"] == ["proč", "pročpak"]
    assert "Question words: proč pročpak" in run("info", voice.path).out


def test_the_corpus_is_stored_as_it_was_learned(voice):
    trees = {one.id: one.utterance for one in read_recordings(voice.path)}
    assert len(trees["Ta kočka zpívá."].tonic_groups) == 2
    assert trees["Proč zpívá kočka?"].sentences[0].modality == "wh_question"


def test_a_pruned_voice_alone_reads_new_text_with_its_words(voice, tmp_path):
    small = entoa.prune(voice, tmp_path / "small.duckdb").path
    assert reading(small, "A proč ta ryba plave?") == ("wh_question", ["proč", "ryba", "plave"])
    assert reading(small, "Plave ta ryba?") == ("yes_no_question", ["Plave", "ryba"])
    for given in (small, voice):
        assert not entoa.analyse("Ta ryba.", "cs", voice=given).words[0].tonic


def test_timed_trees_are_read_with_the_words_too(voice):
    [one] = recorded(["Proč ta ryba plave?"])
    [[contour]] = voice.request().intone([one.utterance])
    assert contour.utterance.sentences[0].modality == "wh_question"
    assert contour.utterance.allophones == one.utterance.allophones


def test_a_lexicon_and_ssml_win_over_what_was_learned(voice, tmp_path):
    words = lexicon(tmp_path, "ta\t-\t-\t1", "proč\t-\tadverb", "nač\t-\tinterrogative")
    assert reading(voice, "Proč ta ryba?", lexicon=words) == (
        "yes_no_question",
        ["Proč", "ta", "ryba"],
    )
    assert reading(voice, "Nač plave?", lexicon=words)[0] == "wh_question"
    assert reading(voice, "<emphasis>Ta</emphasis> ryba.")[1] == ["Ta"]


def test_corrections_are_stored_and_outlast_an_append(tmp_path):
    path, words = tmp_path / "cs.duckdb", lexicon(tmp_path, "ta\t-\tnoun", "vidí\t-\tinterrogative")
    save_voice(path, [*recorded(TEXTS, words)], [], language="cs", lexicon=words)
    grown = [*read_recordings(path), *recorded(["Ta ryba plave."])]
    save_voice(path, grown, [], language="cs", earlier=read_knowledge(path).words)
    assert reading(path, "Vidí ta ryba?") == ("wh_question", ["Vidí", "ta", "ryba"])
    assert read_recordings(path)[-1].utterance.words[0].tonic


def test_an_append_learns_what_a_full_build_does(voice, tmp_path):
    """With these, `ta` often ends a sentence and `proč` often opens a statement."""
    more = [f"Proč {noun} {verb} ta." for noun, verb in product(NOUNS, VERBS)]
    path = shutil.copy(voice.path, tmp_path / "grown.duckdb")
    grown = [*read_recordings(path), *recorded(more)]
    save_voice(path, grown, [], language="cs", earlier=read_knowledge(path).words)
    save_voice(full := tmp_path / "full.duckdb", [*recorded(TEXTS + more)], [], language="cs")
    assert "ta" not in read_knowledge(full).words
    assert read_knowledge(path).words == read_knowledge(full).words
    assert [r.utterance for r in read_recordings(path)] == [
        r.utterance for r in read_recordings(full)
    ]


def test_the_table_serves_beside_the_words_that_a_voice_has_learned(voice):
    assert reading(voice, "Kde ta ryba plave?") == ("wh_question", ["Kde", "ryba", "plave"])
    assert reading(voice, "Pročpak plave?")[0] == "wh_question"
    assert reading(voice, "Víš, proč plave?")[0] == "yes_no_question"


def test_another_language_does_not_get_the_words(voice):
    assert reading(voice, "Proč ryba?", language="et")[0] == "yes_no_question"


def test_the_service_lists_the_language_of_a_voice_that_it_serves(voice):
    codes = [card.code for card in Service([voice]).catalogue().languages]
    assert codes == ["cs", "de", "en", "es", "fr", "gl", "nl"]


def test_a_voice_built_with_a_folder_says_when_the_folder_is_gone(tmp_path, monkeypatch):
    recordings = [*recorded(TEXTS[:2])]
    (tmp_path / "cs").mkdir()
    (tmp_path / "cs/language.toml").write_text('espeak = "cs"')
    (tmp_path / "cs/words.toml").write_text('[atonic]\ndeterminer = "ryba"')
    with monkeypatch.context() as patch:
        patch.setenv("ENTOA_LANGUAGES", str(tmp_path))
        save_voice(path := tmp_path / "own.duckdb", recordings, [], language="cs")
        assert reading(path, "Ryba plave.")[1] == ["plave"]
        assert entoa.Voice.open(path).notes == ()
    assert "ENTOA_LANGUAGES" in entoa.Voice.open(path).notes[0]


def test_the_users_accents_and_modality_outlast_what_is_learned_and_learning_again(tmp_path):
    def corrected(one, kind, word=0):
        correction = prosody.TreeCorrection(kind, prosody.CorrectionSource.TEXTGRID, word)
        return replace(one, utterance=replace(one.utterance, corrections=(correction,)))

    kinds = prosody.CorrectionKind
    accented, emphatic, asked = recorded(["Ta teta spí.", "*Ta* máma spí.", "Proč spí?"])
    words = [word._replace(tonic=word.text != "teta") for word in accented.utterance.words]
    accented = replace(accented, utterance=prosody.regrow(accented.utterance, words=words))
    polar = prosody.with_modality(asked.utterance, prosody.Modality.YES_NO_QUESTION)
    recordings = [
        corrected(accented, kinds.ACCENT),
        corrected(emphatic, kinds.EMPHASIS),
        corrected(replace(asked, utterance=polar), kinds.MODALITY),
        *recorded(TEXTS),
    ]
    path, earlier = tmp_path / "voice.duckdb", None
    for _ in range(2):
        save_voice(path, recordings, [], language="cs", earlier=earlier)
        recordings, earlier = read_recordings(path), read_knowledge(path).words
        accents = [[word.tonic for word in one.utterance.words] for one in recordings]
        assert accents[:2] == [[True, False, True], [True, False, False]]
        assert recordings[2].utterance.sentences[0].modality == "yes_no_question"
        assert accents[3] == [False, True, True]
