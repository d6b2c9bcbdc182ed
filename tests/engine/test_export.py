import csv
import gzip
import json
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import duckdb
import factories
import numpy as np
import pandas as pd
import parselmouth
import pytest
import signals
import soundfile
from hypothesis import given
from hypothesis import strategies as st
from parselmouth.praat import call

import entoa
from entoa.db.units import LEVELS
from entoa.engine.columns import RESERVED
from entoa.prosody import PitchTrack, TierLabel, to_hertz, to_semitones
from entoa.prosody.measures import measure_spans

RELEASED = Path(__file__).parents[1] / "released"
# Phones last 0.1 s: la 0-0.2, mano 0.2-0.6, a pause, and then mama 0.8-1.2 and lino 1.2-1.6.
TWO_GROUPS = "la/determiner 'ma.no, ma.'ma/verb 'li.no"
ODD = {
    'it\'s "x", y': 'say "a", b\nc',
    'x"); DROP TABLE exported; --': "'); DROP TABLE conditions; --",
    "=1+1": '=HYPERLINK("x")',
    "shift": "-1.5",
    "ipa": "ɲ",
}


def take(name, semitones, speaker="ana", notation=TWO_GROUPS, **fields):
    """A recording whose track is a function of time, with frames between the phones' edges."""
    recording = factories.recording(name, notation, [0] * 7, speaker=speaker)
    times = np.arange(0.0025, recording.utterance.end, 0.005)
    middles = np.array([allophone.middle for allophone in recording.utterance.allophones])
    track = PitchTrack(0.0025, 0.005, semitones(times), 60.0, 500.0)
    return replace(recording, track=track, semitones=np.nan_to_num(semitones(middles)), **fields)


def level(value):
    return lambda times: np.full(len(times), float(value))


def with_gaps(times):
    """A rise of 10 semitones a second, unvoiced in all of "la" and in the n of "mano"."""
    return np.where((times < 0.2) | ((times > 0.4) & (times < 0.5)), np.nan, 10 * times)


@pytest.fixture(scope="module")
def voice(voice_of):
    labels = [
        TierLabel("tobi", 0.35, 0.35, "H*"),
        TierLabel("tobi", 0.61, 0.61, "H-"),
        TierLabel("tobi", 0.7, 0.7, "in the pause"),
        TierLabel("tobi", 1.2, 1.2, "L-"),
        TierLabel("woi", 0.78, 1.23, "target"),
    ]
    return voice_of(
        take("a", with_gaps, "gil", conditions={"context": "calm"}, tier_labels=tuple(labels)),
        take("b", level(12), conditions={"context": "cross", "item": "1", "a=b": "c=d"}),
        take("c", level(12), conditions={"context": "calm", "item": "2"}),
        take("d", level(14), conditions={"context": "glad", "item": "2"}),
    )


@pytest.fixture(scope="module")
def odd_voice(voice_of):
    taken = {"Duration": "long", "condition_duration": "own", "focus": "a", "Focus": "b"}
    first = take(
        "a",
        level(0),
        conditions=ODD | taken | {"label": "young", "age\nin years": "20"},
        speaker_conditions=frozenset({"label"}),
        tier_labels=(TierLabel("FOCUS", 0.0, 0.2, "+f"),),
    )
    return voice_of(first, take("b", level(0)))


def test_a_word_has_its_features_and_its_place_in_every_level_above(voice):
    words = voice.table("word", where={"utterance": "b"})
    expected = {
        "label": ["la", "mano", "mama", "lino"],
        "start": [0.0, 0.2, 0.8, 1.2],
        "duration": [0.2, 0.4, 0.4, 0.4],
        "word_class": ["determiner", "noun", "verb", "noun"],
        "accent": ["paroxytone", "paroxytone", "oxytone", "paroxytone"],
        "syllable_count": [1, 2, 2, 2],
        "phonic_group_position": [0, 0, 1, 1],
        "tonic_group_position": [0, 0, 1, 2],
        "word_from_end": [3, 2, 1, 0],
        "ends_phonic_group": [False, True, False, True],
        "stress_onset": [0.1, 0.3, 1.1, 1.3],
        "context": ["cross"] * 4,
    }
    assert words[list(expected)].to_dict("list") == expected
    assert words["pause_after"].tolist() == pytest.approx([0, 0.2, 0, np.nan], nan_ok=True)
    groups = voice.table("phonic_group", where={"utterance": "b"})
    assert groups["label"].tolist() == ["la mano", "mama lino"]
    assert groups["syntagmas"].tolist() == ["nominal", "verbal nominal"]
    assert groups["verb_positions"].tolist() == ["", "0"]


def test_every_level_joins_the_level_above_and_lies_inside_it(voice):
    tables = [voice.table(name) for name in LEVELS]
    assert [len(one) for one in tables] == [4 * count for count in (14, 7, 4, 3, 2, 1)]
    for lower, upper, name in zip(tables, tables[1:], LEVELS[1:], strict=False):
        keys = ["utterance"] + [f"{name}_position"] * (name != "utterance")
        joined = lower.merge(upper, on=keys, suffixes=("", "_above"), validate="many_to_one")
        assert len(joined) == len(lower)
        assert (joined["start"] >= joined["start_above"]).all()
        assert (joined["end"] <= joined["end_above"]).all()
        assert set(lower) - RESERVED == {"context", "item", "a=b", "tobi", "woi"}


def test_what_is_unmeasured_stays_empty_and_a_gap_is_no_part_of_a_measure(voice):
    silent, gapped = voice.table("word", where={"utterance": "a"}).iloc[:2].to_dict("records")
    pitches = ["f0_mean", "f0_min", "f0_max", "f0_slope", "semitones_mean"]
    assert np.isnan([silent[name] for name in [*pitches, "peak_time", "peak_delay"]]).all()
    assert (silent["voiced_share"], gapped["voiced_share"]) == (0, 0.75)
    heard = np.r_[np.linspace(2, 4, 200), np.linspace(5, 6, 100)]
    assert gapped["f0_mean"] == pytest.approx(to_hertz(heard).mean(), abs=0.05)
    assert gapped["f0_slope"] == pytest.approx(10)
    assert gapped["peak_delay"] == pytest.approx(0.3, abs=0.005)


def test_a_long_units_peak_is_timed_from_the_stress_of_its_own_tonic_group(voice_of):
    voice = voice_of(take("a", lambda times: -abs(times - 0.9025)))
    [row] = voice.table("utterance").to_dict("records")
    assert (row["peak_time"], row["stress_onset"], row["peak_delay"]) == (0.9025, 1.1, -0.1975)


def test_points_are_empty_in_a_gap_which_only_the_filled_column_crosses(voice):
    points = voice.table("word", where={"utterance": "a", "word_position": [0, 1]}, points=4)
    assert points["point"].tolist() == [0, 1, 2, 3] * 2
    assert points[:4][["f0", "semitones", "semitones_filled"]].isna().all(axis=None)
    word = points[4:]
    assert word["time"].tolist() == [0.25, 0.35, 0.45, 0.55]
    expected = np.array([2.5, 3.5, np.nan, 5.5])
    assert word["f0"].tolist() == pytest.approx(to_hertz(expected), abs=0.01, nan_ok=True)
    filled = word["semitones_filled"] + to_semitones(word["speaker_median"])
    assert filled.tolist() == pytest.approx([2.5, 3.5, 4.5, 5.5], abs=0.01)


def test_semitones_are_above_the_median_of_all_that_the_speaker_said(voice):
    points = voice.table("utterance", where={"utterance": "d", "point": 1}, points=2)
    assert points[["speaker_median", "semitones", "semitones_mean"]].values.tolist() == [
        [200, 2, 2]
    ]


def test_a_tiers_labels_go_to_the_units_that_hold_them(voice):
    def labels(level, tier):
        return voice.table(level, where={"utterance": "a"})[tier].fillna("").tolist()

    assert labels("word", "tobi") == ["", "H* H-", "L-", ""]
    assert labels("syllable", "woi") == ["", "", "", "target", "target", "", ""]
    assert labels("utterance", "tobi") == ["H* H- in the pause L-"]
    assert labels("phonic_group", "woi") == ["", "target"]


@pytest.mark.parametrize(
    ("flags", "picked"),
    [
        ("context=calm", "ac"),
        ("context=calm context=glad", "acd"),
        ("context=calm context=glad item=2", "cd"),
        ("item=", "a"),
        ("a=b=c=d", "b"),
        ("ends_sentence=TRUE duration=0.40 speaker=gil", "a"),
    ],
)
def test_where_wants_every_name_and_any_of_its_values(voice, run, tmp_path, flags, picked):
    where = [part for flag in flags.split() for part in ("--where", flag)]
    assert run("export", voice.path, "--level", "word", *where, "-o", tmp_path / "t.csv").code == 0
    assert "".join(pd.read_csv(tmp_path / "t.csv")["utterance"].unique()) == picked


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--where context=sad", "context is calm (2), cross (1), glad (1)"),
        ("--where item=1 --where context=calm", "together with item=1; there context is cross (1)"),
        ("--where Context=calm", "(is it context?)"),
        ("--where word_class=noun", "at the level utterance; there are unit, utterance, speaker"),
        ("--where calm", "give NAME=VALUE; the names are unit"),
        ("--level phrase", "choose one of allophone, syllable"),
        ("--points 5000", "from 1 to 1,000"),
        ("-o t.xlsx", "ends in .csv or .parquet"),
    ],
)
def test_a_request_that_finds_nothing_says_what_there_is(
    voice, run, tmp_path, monkeypatch, flags, said
):
    monkeypatch.chdir(tmp_path)
    code, _, err = run("export", voice.path, "--level", "utterance", "-o", "t.csv", *flags.split())
    assert (code, err.count("\n"), list(tmp_path.iterdir())) == (1, 1, [])
    assert said in err


def test_a_name_that_is_taken_gets_its_kind_before_it(odd_voice, run):
    with pytest.warns(entoa.EntoaWarning, match="Focus is condition_Focus"):
        row = odd_voice.table("word").iloc[0]
    expected = {
        "duration": 0.2,
        "condition_duration": "own",
        "condition_Duration_2": "long",
        "focus": "a",
        "condition_Focus": "b",
        "tier_FOCUS": "+f",
        "label": "la",
        "speaker_label": "young",
        "age in years": "20",
    }
    assert row[list(expected)].to_dict() == expected
    facts = json.loads(run("info", odd_voice.path, "--json").out)
    assert facts["speaker_columns"] == [
        {"name": "label", "column": "speaker_label", "utterances": 1, "values": {"young": 1}}
    ]


def test_info_lists_the_conditions_and_tiers_with_their_values(voice, run):
    rows = [" ".join(line.split()) for line in run("info", voice.path).out.splitlines()]
    assert "context condition 4 calm (2), cross (1), glad (1)" in rows
    assert "woi tier 1 target (1)" in rows


@pytest.fixture
def odd_files(odd_voice, run, tmp_path, monkeypatch):
    # The second piece has no condition at all.
    monkeypatch.setattr("entoa.engine.export.ROWS_PER_PIECE", 2)
    for name in "t.csv", "t.parquet":
        flags = ["--level", "word", "--where", "word=la", "--points", 2, "-o", tmp_path / name]
        assert run("export", odd_voice.path, *flags).code == 0
    return tmp_path


@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_quotes_sql_and_formulas_stay_text_in_both_formats(odd_voice, odd_files):
    parquet = duckdb.read_parquet(str(odd_files / "t.parquet")).df()
    assert parquet.iloc[0][list(ODD)].to_dict() == ODD
    whole = odd_voice.table("word", where={"word": "la"}, points=2)
    pd.testing.assert_frame_equal(parquet, whole, check_dtype=False)
    assert (odd_files / "t.csv").read_bytes().startswith(b"\xef\xbb\xbfunit,")
    with (odd_files / "t.csv").open(encoding="utf-8-sig", newline="") as file:
        first, _, third, _ = csv.DictReader(file)
    expected = {name: value for name, value in ODD.items() if name != "=1+1"}
    expected |= {"'=1+1": '\'=HYPERLINK("x")', "tier_FOCUS": "'+f"}
    assert {name: first[name] for name in expected} == expected
    assert {third[name] for name in expected} == {""}


@pytest.mark.skipif(not shutil.which("Rscript"), reason="R is not installed")
def test_r_reads_the_csv_with_its_types(odd_files, monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    code = """t <- read.csv("t.csv", na.strings = "")
        cat(names(t)[1], nrow(t), t$shift, t$ipa[1], class(t$point),
            !t$tonic[1], sum(is.na(t$focus)))"""
    done = subprocess.run(["Rscript", "-e", code], cwd=odd_files, capture_output=True, check=True)
    assert done.stdout.decode() == "unit 4 -1.5 -1.5 NA NA ɲ integer TRUE 2"


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_a_released_full_voice_is_exported_and_a_pruned_one_refused(release, run, tmp_path):
    outcomes = {}
    for kind in "full", "pruned":
        path = tmp_path / f"{kind}.duckdb"
        path.write_bytes(gzip.decompress((RELEASED / f"{release}-{kind}.duckdb.gz").read_bytes()))
        outcomes[kind] = run("export", path, "--level", "word", "-o", tmp_path / f"{kind}.csv")
    assert "kept doubtful frames" in outcomes["full"].err
    assert "a pruned voice holds no corpus" in outcomes["pruned"].err
    with duckdb.connect(tmp_path / "full.duckdb", read_only=True) as connection:
        words = connection.sql("SELECT word FROM words ORDER BY utterance, position").df()
    exported = pd.read_csv(tmp_path / "full.csv")
    assert exported["label"].tolist() == words["word"].tolist()
    assert exported["f0_mean"].between(60, 500).mean() > 0.9


@given(seed=st.integers(0, 1000), start=st.floats(0, 0.6), length=st.floats(0.05, 0.4))
def test_the_extremes_are_those_of_praats_own_queries(seed, start, length):
    rng = np.random.default_rng(seed)
    hertz = 200 + np.cumsum(rng.normal(0, 2, 200))
    hertz[rng.integers(180) :][:20] = 0
    matrix = call("Create Matrix", "f0", 0, 1, 200, 0.005, 0.002512, 1, 1, 1, 1, 1, "0")
    matrix.values[0] = hertz
    pitch = call(matrix, "To Pitch")
    assert isinstance(pitch, parselmouth.Pitch)
    track = PitchTrack(0.002512, 0.005, to_semitones(np.where(hertz, hertz, np.nan)), 60, 500)
    ours = measure_spans(track, np.array([start]), np.array([start + length]))
    for query, value in ("Get minimum", ours.f0_min), ("Get maximum", ours.f0_max):
        expected = call(pitch, query, start, start + length, "Hertz", "None")
        assert value[0] == pytest.approx(expected, nan_ok=True)


def test_the_measures_of_a_sound_are_those_that_it_was_made_with(tmp_path):
    """Each is within 0.2 semitones or 10 ms, from the audio to the table."""
    text = "La niña lava el melón."
    words, phones = signals.timed(text)
    times = np.arange(round((phones[-1][1] + 0.2) * signals.RATE)) / signals.RATE
    # A peak in "niña", whose stressed vowel begins at 0.41 s, and then a steady fall.
    melody = np.interp(times, [0.2, 0.5, 0.7, 1.8], [8, 13, 10, 4.5])
    for name, shift in ("high", 0), ("low", -7):
        signals.write_utterance(tmp_path / "corpus", name, text)
        sound = signals.voiced(to_hertz(melody + shift))
        soundfile.write(tmp_path / f"corpus/{name}.wav", sound, signals.RATE)
    voice = entoa.build(tmp_path / "corpus", tmp_path / "v.duckdb", language="es", jobs=1)
    for name, shift in ("high", 0), ("low", -7):
        rows = voice.table("word", where={"utterance": name})
        for row, (start, end, _) in zip(rows.itertuples(), words, strict=True):
            inside = (times >= start) & (times < end)
            known = melody[inside] + shift
            measured = to_semitones(np.array([row.f0_mean, row.f0_min, row.f0_max]))
            assert measured == pytest.approx([known.mean(), known.min(), known.max()], abs=0.2)
            slope = np.polyfit(times[inside], known, 1)[0]
            assert row.f0_slope * row.duration == pytest.approx(slope * row.duration, abs=0.2)
        assert rows["peak_time"][1] == pytest.approx(0.5, abs=0.01)
        assert rows["peak_delay"][1] == pytest.approx(0.09, abs=0.01)
        points = voice.table("word", where={"utterance": name}, points=5).dropna(subset="f0")
        known = np.interp(points["time"], times, melody) + shift
        assert to_semitones(points["f0"]).tolist() == pytest.approx(known, abs=0.2)
