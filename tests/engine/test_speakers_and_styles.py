import json
import pickle
from dataclasses import replace

import duckdb
import factories
import numpy as np
import pytest

import entoa
from entoa.ingest.learning import save_voice
from entoa.prosody import with_times

MODELS = ("guided", "estimate", "paper")
TEXT = "Lola mima nenas."
WORDS = ["'mo.no", "'la.na", "'ne.ma", "'mi.lo", "'lu.na", "'ma.la"]
# Semitones at six syllables. Ana speaks an octave above Ben, twice as widely and more slowly.
SHAPES = {"calm": [2, 1, 1, 0, -1, -3], "amazed": [-1, -2, -1, -2, 0, 5]}
PEAKS = {"early": [4, 4, 0, 0, 0, 0], "late": [0, 0, 4, 4, 0, 0]}
SPEAKERS = {"ana": (12, 1.0, 1.3), "ben": (0, 0.5, 1.0)}


def take(number, speaker, style, modality="statement"):
    level, width, slowness = SPEAKERS[speaker]
    rng = np.random.default_rng(number)
    semitones = level + width * (np.array((SHAPES | PEAKS)[style]) + rng.normal(0, 0.2, 6))
    text = " ".join(rng.permutation(WORDS)[:3])
    said = factories.recording(
        f"{speaker}-{style}-{number}", text, semitones, modality, speaker=speaker
    )
    times = slowness * np.array([sound[1:] for sound in said.utterance.allophones])
    return replace(
        said,
        utterance=with_times(said.utterance, *times.T.tolist()),
        track=replace(said.track, hop=slowness * said.track.hop),
        conditions={"mood": style},
    )


def built(path, takes):
    save_voice(path, takes, [], language="es", style_column="mood")
    return entoa.Voice.open(path)


@pytest.fixture(scope="module")
def voice(tmp_path_factory):
    takes = [take(n, speaker, style) for speaker in SPEAKERS for style in SHAPES for n in range(8)]
    takes += [take(n, "ana", "calm", "wh_question") for n in (20, 21)]
    return built(tmp_path_factory.mktemp("cast") / "voice.duckdb", takes)


def level(contour, words=slice(None)):
    vowels = [
        part.vowel.middle for word in contour.utterance.words[words] for part in word.syllables
    ]
    return np.median(np.interp(vowels, contour.times, contour.semitones))


def ending(contour):
    return contour.semitones[-1] - level(contour)


def sources(contour):
    return [step.source for step in contour.steps if step.source]


@pytest.mark.parametrize("model", MODELS)
def test_a_speaker_has_their_own_range_pace_and_patterns(voice, model):
    ana, ben = (voice.predict(TEXT, model=model, speaker=one, style="calm") for one in SPEAKERS)
    assert level(ana) == pytest.approx(12.5, abs=1)
    assert level(ben) == pytest.approx(0.25, abs=1)
    assert np.ptp(ana.semitones) / np.ptp(ben.semitones) == pytest.approx(2, abs=0.6)
    assert ana.end / ben.end == pytest.approx(1.3, abs=0.06)
    assert all(name.startswith("ana-calm") for name in sources(ana))
    assert all(name.startswith("ben-calm") for name in sources(ben))


def test_a_rule_model_takes_the_speakers_range_and_warns_of_a_style(voice):
    options = {"model": "ipo", "language": "en"}
    ana, ben = (voice.predict("Mona knows.", speaker=one, **options) for one in SPEAKERS)
    assert level(ana) - level(ben) == pytest.approx(12, abs=2)
    with pytest.warns(entoa.EntoaWarning, match="style is not used"):
        voice.predict("Mona knows.", style="calm", **options)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("text", [TEXT, "Mala.", "¡Lola mima nenas!"])
def test_a_style_that_rises_overrules_the_tunes_that_fall(voice, model, text):
    assert ending(voice.predict(text, model=model, speaker="ana", style="amazed")) > 1.5
    assert ending(voice.predict(text, model=model, speaker="ana", style="calm")) < 0


@pytest.mark.parametrize("model", MODELS)
def test_a_styles_rise_fits_into_a_last_vowel_before_a_voiceless_coda(voice, model):
    contour = voice.predict("Lola mima más.", model=model, speaker="ana", style="amazed")
    vowel = contour.utterance.syllables[-1].vowel
    # The takes end at 17 semitones.
    assert np.interp(vowel.end, contour.times, contour.semitones) > 15.5


@pytest.mark.parametrize("model", MODELS)
def test_a_style_that_was_written_as_questions_lends_statements_its_ending(tmp_path, model):
    takes = [take(n, "ana", "calm") for n in range(4)]
    takes += [take(n, "ana", "amazed", "yes_no_question") for n in range(4)]
    voice = built(tmp_path / "voice.duckdb", takes)
    assert ending(voice.predict(TEXT, model=model, style="amazed")) > 3


def test_the_network_learns_where_a_style_has_its_peak(tmp_path):
    voice = built(tmp_path / "v.duckdb", [take(n, "ana", one) for one in PEAKS for n in range(8)])
    for style, sign in (("early", 1), ("late", -1)):
        contour = voice.predict(TEXT, model="estimate", style=style)
        assert sign * (level(contour, slice(1)) - level(contour, slice(1, 2))) > 2


@pytest.mark.parametrize("model", ["guided", "paper"])
def test_a_speakers_own_patterns_win_over_those_of_her_double(voice_of, model):
    names = "ana", "eva"
    takes = [take(n, "ana", "calm") for n in range(2)]
    voice = voice_of(*(replace(t, id=name + t.id, speaker=name) for name in names for t in takes))
    for name in names:
        said = voice.predict(TEXT, model=model, speaker=name)
        assert {source[:3] for source in sources(said)} == {name}


def test_what_a_speaker_never_said_is_borrowed_and_named(voice):
    asked = voice.predict(TEXT, model="paper", speaker="ben", style="calm", modality="wh_question")
    [skeleton] = [step for step in asked.steps if step.level == "phonic_group"]
    assert skeleton.source in ("ana-calm-20", "ana-calm-21")
    assert "speaker" in skeleton.relaxed
    assert "borrowed from speaker ana" in skeleton.description
    assert level(asked) == pytest.approx(0.25, abs=1)


def test_an_unknown_name_is_refused_with_those_that_there_are(voice, run):
    with pytest.raises(entoa.EntoaError, match="no speaker 'eva'; it has ana, ben"):
        voice.predict(TEXT, speaker="eva")
    refused = run("predict", TEXT, "--voice", voice.path, "--style", "sad")
    assert refused.code == 1
    assert "no style 'sad'; it has amazed, calm" in refused.err
    with pytest.raises(entoa.EntoaError, match="--style COLUMN"):
        entoa.predict(TEXT, language="es", style="sad")


def test_the_flags_give_what_the_keywords_give(voice, run):
    flags = "--speaker", "BEN", "--style", "amazed", "--json"
    shown = json.loads(run("predict", TEXT, "--voice", voice.path, *flags).out)
    wanted = voice.predict(TEXT, speaker="ben", style="amazed")
    assert shown["points"][-1][1] == pytest.approx(wanted.f0[-1], abs=0.1)


def test_pruning_and_pickling_keep_the_speakers_and_the_styles(voice, tmp_path):
    wanted = voice.predict(TEXT, speaker="ben", style="amazed")
    for other in (entoa.prune(voice, tmp_path / "small.duckdb"), pickle.loads(pickle.dumps(voice))):
        assert (other.speakers, other.styles) == (["ana", "ben"], ["amazed", "calm"])
        assert other.predict(TEXT, speaker="ben", style="amazed").f0 == pytest.approx(wanted.f0)


def test_a_voice_that_stored_no_speakers_finds_them_in_its_corpus(voice, tmp_path):
    (path := tmp_path / "older.duckdb").write_bytes(voice.path.read_bytes())
    with duckdb.connect(path) as connection:
        connection.execute("DROP TABLE speakers; DROP TABLE styles; DROP TABLE origins")
        connection.execute("DELETE FROM weights WHERE name LIKE '%@%'")
    older = entoa.Voice.open(path)
    ana, ben = (older.predict(TEXT, speaker=one) for one in SPEAKERS)
    assert level(ana) - level(ben) == pytest.approx(12, abs=1.5)
    assert ana.end / ben.end == pytest.approx(1.3, abs=0.06)
    assert all(name.startswith("ben") for name in sources(ben))


def test_ssml_gives_each_turn_what_its_speaker_and_style_would_say_alone(voice):
    dialogue = voice.predict(
        f'<speak><voice name="ben">{TEXT[:-1]}</voice>. <voice name="ana">'
        f'<mstts:express-as style="amazed">{TEXT[:-1]}</mstts:express-as> {TEXT}</voice></speak>'
    )
    assert len(dialogue.utterance.sentences) == 3
    assert (np.diff(dialogue.times) > 0).all()
    deliveries = [("ben", None), ("ana", "amazed"), ("ana", None)]
    for sentence, (speaker, style) in zip(dialogue.utterance.sentences, deliveries, strict=True):
        alone = voice.predict(TEXT, speaker=speaker, style=style)
        start = sentence.words[0].start
        assert dialogue.at(start + alone.times) == pytest.approx(alone.f0, abs=0.5)
    assert max(step.words.stop for step in dialogue.steps) == 9


def test_ssml_that_names_a_synthesisers_voice_warns_and_changes_nothing(voice):
    marked = 'Lola <voice name="es-ES-ElviraNeural">mima</voice> nenas.'
    with pytest.warns(entoa.EntoaWarning, match="<voice> has no effect.*it has ana, ben"):
        contour = voice.predict(marked, speaker="ben")
    assert contour.f0 == pytest.approx(voice.predict(TEXT, speaker="ben").f0)
