import json
import shutil
from dataclasses import replace

import factories
import pytest

import entoa
from entoa.ingest.learning import save_voice
from entoa.prosody import Fault
from entoa.render.pictures.voice import one_structure

VERB_SECOND = "'la.na 'ma.ma/verb 'lo.na"
VERB_FIRST = "'ma.ma/verb 'la.na 'lo.na"


@pytest.fixture(scope="module")
def voice(tmp_path_factory):
    """Thirteen statements of three tonic groups and a question of one, all at 200 Hz."""
    notations = [VERB_SECOND] * 9 + [VERB_FIRST] * 4
    recordings = [factories.recording(f"s{n}", text, [12] * 6) for n, text in enumerate(notations)]
    recordings.append(factories.recording("q", "'la.na?", [12, 12], "yes_no_question"))
    recordings[0] = replace(recordings[0], conditions={"mood": "glad"})
    path = tmp_path_factory.mktemp("info") / "$x^$ <b>.duckdb"
    fault = Fault("lost\x1b[2J", "lost.wav", "silent audio", "record it again")
    save_voice(path, recordings, [fault], language="es", style_column="mood")
    return path


def test_the_json_counts_what_the_corpus_covers_and_lacks(run, voice):
    info = json.loads(run("info", voice, "--json").out)
    assert info["range"] == {"low": 200, "median": 200, "high": 200, "span": 0}
    assert info["utterances"] == 14
    assert info["styles"] == ["glad"]
    assert info["speech_seconds"] == pytest.approx((13 * 12 + 4) * factories.PHONE_SECONDS)
    assert info["patterns"] == {"sentences": 14, "phonic_groups": 14, "tonic_groups": 40}
    assert info["coverage"]["statement"] == {"3": 13}
    assert info["coverage"]["yes_no_question"] == {"1": 1}
    assert len(info["lacks"]["modalities"]) == 7
    assert info["lacks"]["scarce"] == ["yes_no_question"]
    assert info["lacks"]["lengths"] == [2, 4, 5, 6, 7, 8, 9, 10]


def test_the_text_has_the_coverage_and_the_faults_without_control_codes(run, voice):
    out = run("info", voice).out
    assert ["statement", "13", "-", "-", "13", *"-" * 7] in [row.split() for row in out.split("\n")]
    assert "silent audio: record it again" in out
    assert "\x1b" not in out


def test_the_picture_aligns_the_structure_with_enough_examples(voice):
    groups = one_structure(entoa.Voice.open(voice).patterns.phonic_groups)
    assert {group.source for group in groups} == {f"s{number}" for number in range(9)}


def test_a_pruned_voice_shows_its_credit_and_can_be_drawn(run, voice, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    entoa.prune(voice, "small.duckdb", credit="A buzz, CC0")
    code, out, _ = run("info", "small.duckdb", "--plot")
    assert code == 0
    for expected in "A buzz, CC0", "Pruned", "14 utterances":
        assert expected in out
    assert (tmp_path / "small.png").read_bytes().startswith(b"\x89PNG")


def test_a_name_with_markup_is_drawn_as_text(run, voice, tmp_path):
    assert run("info", voice, "--plot", tmp_path / "out.svg").code == 0
    assert "$x^$ &lt;b&gt;.duckdb" in (tmp_path / "out.svg").read_text(encoding="utf-8")


def test_a_language_names_its_bundled_voice_unless_a_file_has_that_name(
    run, voice, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    bundled = json.loads(run("info", "gl", "--json").out)
    assert (bundled["language"], bundled["pruned"]) == ("gl", True)
    assert "Spanish" in bundled["notes"][0]
    shutil.copy(voice, "gl")
    assert json.loads(run("info", "gl", "--json").out)["utterances"] == 14


def test_a_missing_voice_or_a_picture_of_another_kind_is_one_line(run, voice, tmp_path):
    for arguments in [tmp_path / "absent.duckdb"], [voice, "--plot", voice]:
        code, out, err = run("info", *arguments)
        assert (code, out, len(err.splitlines())) == (1, "", 1)


def test_each_speaker_is_shown_with_a_count_and_their_own_range(voice_of, run):
    voice = voice_of(
        factories.recording("a", "'ka.sa", [0, 0], speaker="low"),
        factories.recording("b", "'ko.me", [0, 0], speaker="low"),
        factories.recording("c", "'ka.sa", [12, 12], speaker="high"),
    )
    facts = json.loads(run("info", voice.path, "--json").out)
    shown = [(s["speaker"], s["utterances"], s["range"]["median"]) for s in facts["by_speaker"]]
    assert shown == [("high", 1, 200), ("low", 2, 100)]
    assert facts["speakers"] == ["high", "low"]
    small = entoa.prune(voice, voice.path.with_name("small.duckdb"))
    kept = json.loads(run("info", small.path, "--json").out)["by_speaker"]
    assert [(s["speaker"], s["range"]["median"]) for s in kept] == [("high", 200), ("low", 100)]
    assert "high 200 200 200" in " ".join(run("info", small.path).out.split())
    assert ["low", "2", "100", "100", "100"] in map(
        str.split, run("info", voice.path).out.splitlines()
    )
