import io
import json
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import parselmouth
import pytest
import soundfile
from factories import utterance

from entoa import language, predict, render
from entoa.ingest.timed import aligned
from entoa.prosody import Contour, EntoaWarning, OutputError, PitchRange, to_semitones, with_times
from entoa.prosody.contour import DefaultRange
from entoa.render import sound
from entoa.render.sound.espeak import Espeak
from entoa.render.sound.piper_range import in_piper_range
from entoa.render.sound.speech import Speech, breaths_of
from entoa.render.sound.timing import warp_of

TOLERANCE = 0.5  # semitones, at the median
SENTENCES = {
    "gl": "Onde deixaches as chaves, miña nena?",
    "es": "Mañana iremos a la playa, si no llueve.",
    "en": "We will go to the beach, unless it rains.",
    "de": "Morgen fahren wir ans Meer, wenn es nicht regnet.",
    "fr": "Demain nous irons à la plage, s'il fait beau.",
    "nl": "Morgen gaan we naar zee, als het niet regent.",
}


def heard(contour, **options):
    samples, rate = soundfile.read(io.BytesIO(render.to_bytes(contour, "wav", **options)))
    return parselmouth.Sound(samples, rate)


def pitch_of(speech):
    pitch = speech.to_pitch_ac(time_step=0.005, pitch_floor=50, pitch_ceiling=600)
    return pitch.xs(), pitch.selected_array["frequency"]


def within(times, allophones):
    return np.any([(a.start <= times) & (times < a.end) for a in allophones], axis=0)


def assert_follows(speech, contour):
    times, hertz = pitch_of(speech)
    voiced = hertz > 0
    errors = 12 * np.log2(hertz[voiced] / contour.at(times[voiced]))
    assert np.median(np.abs(errors)) <= TOLERANCE
    vowels = [syllable.vowel for syllable in contour.utterance.syllables]
    assert voiced[within(times, vowels)].mean() > 0.7


def waving(tree, level=6.0):
    """A contour that swings 4 semitones to either side, which no monotone is near."""
    times = np.arange(0, tree.end, 0.02)
    return Contour(tree, "wave", times, level + 4 * np.sin(6 * times))


def timed(tree, durations):
    ends = np.cumsum(np.resize(durations, len(tree.allophones)))
    return with_times(tree, np.r_[0, ends[:-1]], ends)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("code", "model"),
    [(code, "guided") for code in SENTENCES]
    + [("gl", "paper"), ("de", "kiel"), ("nl", "ipo"), ("en", "ipo"), ("fr", "mingus")],
)
def test_a_prediction_is_spoken_within_half_a_semitone(code, model):
    contour = predict(SENTENCES[code], language=code, model=model)
    speech = heard(contour)
    assert_follows(speech, contour)
    assert speech.duration == pytest.approx(contour.utterance.end, abs=0.06)


@pytest.mark.parametrize("level", [-5.0, 6.0, 24.0])
def test_low_and_high_voices_follow_a_lively_contour(level):
    contour = waving(utterance("la/determiner 'lu.na, 'sa.le/verb ma.'ɲa.na"), level)
    assert_follows(heard(contour), contour)


@pytest.mark.parametrize("durations", [(0.3, 0.08), (0.08, 0.3), (0.15, 0.9)])
def test_each_phone_lasts_as_long_as_the_contour_says(durations):
    tree = timed(utterance("'sa.ta 'fo.ka"), durations)
    times, hertz = pitch_of(heard(waving(tree)))
    for allophone in tree.allophones:
        share = (hertz > 0)[within(times, [allophone])].mean()
        assert share > 0.7 if allophone.features.vowel else share < 0.4


def test_slack_evens_out_the_tempo_but_keeps_each_phone_near_its_time():
    ours = timed(utterance("'ma.la 'mo.no"), [0.1]).allophones
    spoken = timed(utterance("'ma.la 'mo.no"), [0.03, 0.17]).allophones
    tight, loose = (
        warp_of(Speech(np.ones(800), list(spoken), slack=slack), 1000, ours) for slack in (0, 0.04)
    )
    assert np.abs(loose.target - tight.target).max() == pytest.approx(0.04)
    assert loose.target[[0, -1]] == pytest.approx([0, 0.8])
    tempi = np.diff(loose.target) / np.diff(loose.source)
    assert 0 < tempi.min() < tempi.max() <= 2 + 1e-9  # tightly, it is 0.1 / 0.03


def test_a_pause_is_silent():
    speech = heard(waving(utterance("'ka.sa, 'lu.na")))
    assert speech.get_rms(0.45, 0.55) < 0.05 * speech.get_rms(0.7, 0.8)


def test_a_lexicon_entry_is_heard(tmp_path, level):
    (tmp_path / "words.tsv").write_text("pa\tˈpi\n", encoding="utf-8")
    lexicons = (None, language.Lexicon.read(tmp_path / "words.tsv"))
    trees = (timed(language.analyse("pa", "es", lexicon=own), [0.1, 0.3]) for own in lexicons)
    a, i = (heard(level(tree)).to_formant_burg().get_value_at_time(1, 0.25) for tree in trees)
    assert i < 450 < a  # the first formant, in Hz


@pytest.mark.parametrize("notation", ["'ka.sa " * 70, "'ka" + ".sa" * 130], ids=["words", "word"])
def test_speech_longer_than_espeaks_buffers_is_spoken_to_the_end(notation):
    tree = timed(utterance(notation), [0.07])
    times, hertz = pitch_of(heard(waving(tree)))
    assert all(hertz[within(times, [syllable.vowel])].any() for syllable in tree.syllables)


def test_threads_and_earlier_speech_do_not_change_the_sound():
    trees = (utterance("'sa.ta 'ro.ka, 'bu.ra", language=code) for code in ("es", "en", "gl"))
    contours = [waving(tree, level) for tree in trees for level in (0.0, 12.0)]
    alone = [render.to_bytes(contour, "wav") for contour in contours]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(sound.to_wav, contours[::-1] * 2)) == alone[::-1] * 2


def test_a_sound_that_the_voice_lacks_is_named_in_a_warning():
    with pytest.warns(EntoaWarning, match="ʈ as t"):
        heard(waving(utterance("'ʈa")))


def test_hours_of_speech_are_refused(level):
    with pytest.raises(OutputError, match="in parts"):
        heard(level(timed(utterance("'ka"), [4000.0])))


@pytest.mark.parametrize("rate", [8_000, 44_100])
def test_a_recording_takes_the_contour_and_keeps_its_length(rate):
    contour = waving(utterance("'lu.na 'ma.la"))
    times = np.arange(rate) / rate
    buzz = sum(np.sin(2 * np.pi * 130 * harmonic * times) / harmonic for harmonic in range(1, 20))
    speech = heard(contour, recording=(buzz, rate))
    assert_follows(speech, contour)
    assert (speech.n_samples, speech.sampling_frequency) == (rate, rate)


def test_resynthesised_arctic_is_within_half_a_semitone(shared):
    folder = shared / "corpora/en_arctic_slt"
    ids = (folder / "valid.txt").read_text().split()[:5]
    found, _ = aligned(folder, "en", {"only": ids})
    assert len(found) == len(ids)
    for entry, tree in found:
        contour = waving(tree, level=10.0)
        assert_follows(heard(contour, recording=soundfile.read(entry.audio)), contour)


@pytest.mark.parametrize("length", [0, 10, 16_000])
def test_a_recording_without_voice_is_kept_with_a_warning(contour, length):
    with pytest.warns(EntoaWarning, match="no voice is heard"):
        assert heard_length(contour, np.zeros(length)) == length


def heard_length(contour, samples):
    return soundfile.info(io.BytesIO(sound.to_wav(contour, recording=(samples, 16_000)))).frames


def test_loud_samples_are_turned_down_and_not_clipped():
    samples, _ = soundfile.read(io.BytesIO(sound.wav_bytes(np.array([2.0, -1.0]), 8000)))
    assert samples == pytest.approx([1.0, -0.5], abs=1e-4)


@pytest.fixture(scope="module")
def ljspeech():
    pytest.importorskip("piper", reason="the piper extra is not installed")
    hub = pytest.importorskip("huggingface_hub")
    name = "en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
    try:
        hub.hf_hub_download("rhasspy/piper-voices", f"{name}.json")
        return Path(hub.hf_hub_download("rhasspy/piper-voices", name))
    except Exception as error:
        pytest.skip(f"en_US-ljspeech-medium could not be downloaded: {type(error).__name__}")


def test_a_piper_voice_takes_our_contour_and_durations_the_same_way_twice(ljspeech):
    contour = waving(predict("Have you eaten?", language="en").utterance, level=12.0)
    speech = heard(contour, piper=ljspeech)
    assert_follows(speech, contour)
    assert speech.duration == pytest.approx(contour.utterance.end, abs=0.06)
    assert np.array_equal(heard(contour, piper=str(ljspeech)).values, speech.values)


def in_voice(voice, text):
    speaker = Espeak(voice, 100.0)
    speaker.reads = language.get("en")
    (breath,) = breaths_of(predict(text, language="en").utterance)
    return "".join(speaker.transcribe(breath)).split()


@pytest.mark.parametrize(
    ("voice", "expected"), [("en", "hˈɒt fˈɑːðə pˈɑːkt"), ("en-us", "hˈɑːt fˈɑːðɚ pˈɑːɹkt")]
)
def test_words_take_the_accent_of_the_voice_that_a_model_learnt_from(voice, expected):
    assert in_voice(voice, "<emphasis>Hot father parked</emphasis>") == expected.split()


def test_a_given_pronunciation_keeps_its_phones_in_any_accent():
    assert in_voice("en", '<phoneme ph="ˈpiːt">pot</phoneme>') == ["pˈiːt"]


def test_ljspeech_is_sent_british_phonemes_and_no_trill(ljspeech, monkeypatch):
    from piper import PiperVoice

    sent, to_ids = [], PiperVoice.phonemes_to_ids
    monkeypatch.setattr(
        PiperVoice, "phonemes_to_ids", lambda *call: sent.extend(call[1]) or to_ids(*call)
    )
    heard(predict("They record a pot.", language="en"), piper=ljspeech)
    assert "pˈɒt" in "".join(sent) and "r" not in sent


def test_a_piper_voice_of_another_language_is_warned_of(ljspeech, contour):
    with pytest.warns(EntoaWarning, match="speaks en.*es will sound foreign"):
        heard(contour, piper=ljspeech)


@pytest.fixture
def false_model(tmp_path):
    (tmp_path / "voice.onnx").write_text("no model")
    (tmp_path / "voice.onnx.json").write_text("{}")
    return tmp_path / "voice.onnx"


def test_a_piper_voice_needs_its_json(contour, false_model):
    false_model.with_suffix(".onnx.json").unlink()
    with pytest.raises(OutputError, match=r"voice\.onnx\.json: no such file"):
        heard(contour, piper=false_model)


def test_a_file_that_is_no_piper_voice_is_refused(contour, false_model):
    pytest.importorskip("piper", reason="the piper extra is not installed")
    with pytest.raises(OutputError, match=r"voice\.onnx: not a Piper voice"):
        heard(contour, piper=false_model)


def test_without_the_piper_extra_the_error_says_how_to_get_it(contour, false_model, monkeypatch):
    monkeypatch.setitem(sys.modules, "piper", None)
    with pytest.raises(OutputError, match="piper-tts"):
        heard(contour, piper=false_model)


def test_predict_speaks_at_the_piper_voices_level_and_can_save_that_contour(run, ljspeech):
    asked = "predict", "Lo veo.", "--lang", "es", "--piper", ljspeech
    points = np.array(json.loads(run(*asked, "--json").out)["points"])
    with pytest.warns(EntoaWarning, match="foreign"):
        times, hertz = pitch_of(heard(predict("Lo veo.", language="es"), piper=ljspeech))
    assert 170 < np.median(points[:, 1]) < 240
    assert np.median(hertz[hertz > 0] / np.interp(times[hertz > 0], *points.T)) == pytest.approx(
        1, abs=0.02
    )


def test_a_piper_voice_speaks_in_its_own_range_but_for_what_is_asked(ljspeech):
    calm = PitchRange(90, 100, 112)
    tree = predict("Have you eaten?", language="en").utterance
    points = np.arange(4.0), to_semitones(np.array([90, 100, 112, 224.0]))

    def in_range(*, level, span):
        default = DefaultRange(calm, level=level, span=span)
        return in_piper_range(Contour(tree, "calm", *points, default_range=default), ljspeech)

    low, median, high, beyond = in_range(level=True, span=True).f0
    # The model's reader has a median of about 200 Hz, and nearly an octave.
    assert 180 < median < 220 and 9 < 12 * np.log2(high / low) < 13
    assert beyond / high == pytest.approx(2)
    assert in_range(level=False, span=True).f0[1:3] == pytest.approx([100, 100 * high / median])
    assert in_range(level=True, span=False).f0[1:3] == pytest.approx([median, 1.12 * median])


def test_the_service_gives_its_piper_voice_the_requests_of_its_own_language(ljspeech):
    pytest.importorskip("fastapi", reason="the studio extra is not installed")
    from entoa.studio.schema import Ask
    from entoa.studio.service import Service

    service = Service([], piper=ljspeech)
    for code, piper in ("en", ljspeech), ("es", None):
        served = service.rendered(Ask(text="No.", language=code), "wav", if_short=False)
        assert served.content == render.to_bytes(predict("No.", language=code), "wav", piper=piper)
