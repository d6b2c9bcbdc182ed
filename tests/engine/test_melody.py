"""A melody from elsewhere. The recordings are made up, so their melodies are known."""

import json

import numpy as np
import parselmouth
import pytest
import soundfile
from factories import utterance
from hypothesis import given
from hypothesis import strategies as st
from parselmouth.praat import call
from signals import write_take
from speech import DEMO

import entoa
from entoa.assemble.borrowing import borrow
from entoa.prosody import Contour, to_semitones

SAID = "La luna manda la lana."
# Semitones at each of its eight vowels: accents at 5, 3 and -2, and then a rise.
HEIGHTS = [0, 5, 2, 3, 1, 0, -2, 4]
ONDE = "Onde deixaches as chaves?"


@pytest.fixture(scope="module")
def take(tmp_path_factory):
    return write_take(tmp_path_factory.mktemp("melody") / "take.wav", SAID, HEIGHTS, 300, 1.5)


@pytest.fixture(scope="module")
def spoken(take):
    return entoa.annotate(take, language="es", jobs=1)


def at_vowels(contour):
    middles = np.array([syllable.vowel.middle for syllable in contour.utterance.syllables])
    return to_semitones(contour.at(middles))


def from_first(contour):
    return at_vowels(contour) - at_vowels(contour)[0]


@pytest.mark.parametrize("text", [SAID, "La luna, manda la lana.", "El perro come la sopa."])
def test_a_sentence_of_the_same_build_takes_every_vowel_in_the_voices_range(take, text):
    contour = entoa.predict(text, language="es", melody=take)
    assert from_first(contour) == pytest.approx(HEIGHTS, abs=0.5)
    assert np.median(at_vowels(contour)) == pytest.approx(
        entoa.Voice.bundled("es").range.level, abs=1
    )


def test_more_groups_follow_the_skeleton_and_only_the_last_rises(spoken):
    contour = entoa.predict(
        "Mi hermana compra muchos libros rápidos.", language="es", melody=spoken
    )
    accents = [group.stressed_syllable.vowel.middle for group in contour.utterance.tonic_groups]
    heights = to_semitones(contour.at(np.array(accents)))
    assert heights - heights[0] == pytest.approx([0, -2 / 3, -4 / 3, -2, -7], abs=0.4)
    assert contour.semitones[-1] - heights[-1] == pytest.approx(6, abs=0.7)


def test_one_syllable_holds_the_whole_ending(spoken):
    contour = entoa.predict("Pan.", language="es", melody=spoken)
    assert contour.semitones[-1] - contour.semitones[0] == pytest.approx(6, abs=0.7)


def test_the_explanation_names_the_recording_and_its_words(run, take):
    out = run("predict", "Mira eso.", "--lang", "es", "--melody", take, "--explain").out
    assert all(part in out for part in ("take.wav", "as on “la lana”", "length", "skeleton"))


def test_pitch_and_span_are_the_melodys_own(spoken):
    contour = entoa.predict(SAID, language="es", melody=spoken, pitch=150, span=3)
    assert np.median(contour.f0) == pytest.approx(150, rel=0.01)
    assert np.ptp(np.percentile(contour.semitones, [5, 95])) == pytest.approx(3)


@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_a_real_take_on_itself_gives_back_its_vowels_and_another_text_is_refused(tmp_path):
    take = tmp_path / "take.opus"
    take.write_bytes((DEMO / "audio/conf-onlyperson.opus").read_bytes())
    text = "You are currently the only person in this conference."
    contour = entoa.predict(text, language="en", melody=take, recording=take)
    middles = [syllable.vowel.middle for syllable in contour.utterance.syllables]
    pitch = parselmouth.Sound(*soundfile.read(take)).to_pitch()
    heard = to_semitones(np.array([*map(pitch.get_value_at_time, middles)]))
    assert np.nanmedian(abs(at_vowels(contour) - heard)) < 0.3
    with pytest.raises(entoa.EntoaError, match="--melody-text"):
        entoa.predict("Where is the station?", language="en", melody=take)
    assert entoa.predict("Where is it?", language="en", melody=take, melody_text=text).steps


WORDS = st.sampled_from(
    ["'pa", "'pan", "'la.na", "ma.'ma", "'sa.ba.na", "la", "a", "'o,", "ka.'sa,"]
)
TREES = st.lists(WORDS, min_size=1, max_size=7).map(" ".join).map(utterance)


@given(TREES, TREES)
def test_any_melody_fits_any_words_and_keeps_its_last_note(source, target):
    times = np.arange(0.005, source.end, 0.01)
    contour = borrow(Contour(source, "", times, 4 * times / source.end), target, "")
    assert (np.diff(contour.times) > 0).all() and np.isfinite(contour.semitones).all()
    assert contour.semitones[-1] == pytest.approx(4, abs=0.5)


@pytest.mark.parametrize("form", [None, "short text", "binary"])
def test_an_unedited_pitchtier_gives_the_same_sound(tmp_path, form):
    contour = entoa.predict(ONDE, language="gl", pitch=140)
    tier = tmp_path / "a.PitchTier"
    contour.save(tier)
    if form:
        call(parselmouth.read(str(tier)), f"Save as {form} file", str(tier))
    with pytest.warns(entoa.EntoaWarning, match="--pitch and --span are not used"):
        again = entoa.predict(ONDE, language="gl", pitch=140, melody=tier)
    assert np.array_equal(again.audio()[0], contour.audio()[0])
    with pytest.raises(entoa.EntoaError, match="is an input"):
        again.save(tier)
    with pytest.warns(entoa.EntoaWarning, match="may miss their syllables"):
        entoa.predict(f"{ONDE} {ONDE}", language="gl", melody=tier)


def test_an_edited_peak_is_put_on_the_take_and_the_rest_is_kept(run, take, spoken, tmp_path):
    middles = [syllable.vowel.middle for syllable in spoken.utterance.syllables]
    wanted = np.add(HEIGHTS, [0, 0, 0, 3, 0, 0, 0, 0])
    spoken.with_points(middles, 300 * 2 ** (wanted / 12)).save(tmp_path / "a.PitchTier")
    flags = "--melody", tmp_path / "a.PitchTier", "--recording", take, "-o", tmp_path / "a.wav"
    assert run("predict", SAID, "--lang", "es", *flags) == (0, "", "")
    pitch = parselmouth.Sound(str(tmp_path / "a.wav")).to_pitch()
    heard = 12 * np.log2(np.array([*map(pitch.get_value_at_time, middles)]) / 300)
    assert heard == pytest.approx(wanted, abs=0.6)


def test_json_brings_its_points_and_the_times_of_its_phones(spoken, tmp_path):
    spoken.save(tmp_path / "a.json")
    record = json.loads((tmp_path / "a.json").read_text())
    again = entoa.predict(SAID, language="es", melody=tmp_path / "a.json").to_dict()
    assert again["points"] == record["points"]
    assert [phone["end"] for phone in again["phones"]] == [one["end"] for one in record["phones"]]
    with pytest.raises(entoa.EntoaError, match="another text's"):
        entoa.predict("Qué hiciste tú ayer.", language="es", melody=tmp_path / "a.json")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.json", "{", "not JSON"),
        ("a.json", "[1]", "needs `points`"),
        ("a.json", '{"points": [[0, 100]]}\n{"points": []}', "several contours"),
        ("a.json", '{"points": [[0, 100], [0.1, null]]}', "f0 of nan"),
        ("a.json", '{"points": [[0, 100]], "phones": [{"phone": "a"}]}', "`phones`"),
        ("a.PitchTier", "100 200", "not a Pitch or PitchTier"),
        ("a.wav", "no sound", "audio"),
        ("a.TextGrid", "no sound", "give"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(run, tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    code, _, err = run("predict", "Ola.", "--lang", "gl", "--melody", tmp_path / name)
    assert code == 1 and name in err and cause in err and "--melody-text" not in err


@pytest.mark.parametrize(
    ("text", "options", "free"),
    [
        ("Ola.", {}, (True, True)),
        ("Ola.", {"pitch": 90}, (False, True)),
        ("Ola.", {"span": 3}, (True, False)),
        ('<speak><prosody pitch="+2st">Ola.</prosody></speak>', {}, (True, True)),
        ('<speak><prosody pitch="90Hz">Ola.</prosody></speak>', {}, None),
    ],
)
def test_only_what_nobody_asked_for_is_left_to_a_piper_voice(text, options, free):
    contour = entoa.predict(text, language="gl", **options)
    assert (contour.default_range and contour.default_range[1:]) == free
    assert entoa.predict("Ola.", language="gl", melody=contour).default_range is None
