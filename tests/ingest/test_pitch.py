import subprocess
import sys

import numpy as np
import pytest
import soundfile
from signals import RATE, noise, voiced

from entoa.ingest.pitch import tracker as pitch
from entoa.ingest.pitch.doubts import without_doubts
from entoa.ingest.pitch.measure import measure
from entoa.prosody import Allophone, CorpusError, NoteCode, PitchTrack, to_hertz

WOMAN = pitch.Limits(100.0, 500.0)


@pytest.fixture
def tracked(tmp_path):
    def tracked(samples, limits=None, *, rate=RATE, name="a.wav", span=None):
        path = tmp_path / name
        kind = {"format": "OGG", "subtype": "OPUS"} if name.endswith("opus") else {}
        soundfile.write(path, samples, rate, **kind)
        return pitch.track(path, span, limits=limits).track

    return tracked


def hertz(track, start, end):
    return to_hertz(track.semitones[(track.times > start) & (track.times < end)])


def line(*parts):
    """Frames from (semitones, count) or (from, to, count)."""
    return np.concatenate([np.linspace(part[0], part[-2], part[-1]) for part in parts])


def certain(frames, loudness=1.0):
    tracked = without_doubts(frames_track(frames), np.broadcast_to(loudness, frames.shape), ())
    return tracked.track.semitones


@pytest.mark.parametrize(
    ("rate", "name"),
    [(rate, "a.wav") for rate in (8000, 11025, 22050, 44100, 96000)]
    + [(48000, f"a.{extension}") for extension in ("flac", "mp3", "ogg", "opus")],
)
def test_a_glide_is_tracked_alike_at_any_rate_and_in_any_format(tracked, rate, name):
    track = tracked(voiced(np.linspace(150, 250, rate), rate=rate), rate=rate, name=name)
    times = track.times[(track.times > 0.05) & (track.times < 0.95)]
    assert np.diff(times) == pytest.approx(0.005)
    assert hertz(track, 0.05, 0.95) == pytest.approx(150 + 100 * times, abs=0.5)


@pytest.mark.parametrize("level", [48, 65, 110, 220, 420, 900])
def test_a_bass_and_a_child_are_tracked(tracked, level):
    track = tracked(voiced(level, 0.5))
    assert hertz(track, 0.1, 0.4) == pytest.approx(level, rel=0.005)


@pytest.mark.parametrize("limits", [None, WOMAN, pitch.Limits(50.0, 800.0)])
@pytest.mark.parametrize("hum", [0, 0.1])
def test_one_short_word_between_long_silences_keeps_its_octave(tracked, limits, hum):
    samples = hum * voiced(110, 6.25) + noise(6.25, 0.001)
    samples[3 * RATE : round(3.25 * RATE)] = voiced(220, 0.25)
    assert hertz(tracked(samples, limits), 3.04, 3.18) == pytest.approx(220, rel=0.01)


def test_the_network_is_spared_long_silences_and_the_words_keep_their_times(tracked, monkeypatch):
    network = pitch._network()
    detect = network.detect
    lengths = []
    monkeypatch.setattr(network, "detect", lambda s, *r: lengths.append(len(s)) or detect(s, *r))
    silence = np.zeros(RATE)
    track = tracked(np.r_[silence, voiced(200, 0.3), silence, voiced(150, 0.3), silence])
    assert sum(lengths) < 1.2 * RATE
    assert hertz(track, 1.03, 1.27) == pytest.approx(200, rel=0.01)
    assert hertz(track, 2.33, 2.57) == pytest.approx(150, rel=0.01)
    assert np.isnan(hertz(track, 1.35, 2.25)).all()


@pytest.mark.parametrize(("most", "rest"), [(400, 190), (130, 390)])
def test_a_phrase_in_another_register_keeps_its_pitch(tracked, most, rest):
    track = tracked(np.r_[voiced(most, 2), np.zeros(RATE // 4), voiced(rest, 0.4)])
    assert hertz(track, 0.1, 1.9) == pytest.approx(most, rel=0.005)
    assert hertz(track, 2.35, 2.55) == pytest.approx(rest, rel=0.005)


def test_the_steep_drop_after_a_voiceless_consonant_is_followed(tracked):
    times = np.arange(RATE // 3) / RATE
    drop = 190 + 90 * np.exp(-times / 0.012)
    track = tracked(np.r_[np.zeros(RATE // 4), voiced(drop), np.zeros(RATE // 4)])
    onset = track.times[(track.times > 0.25) & (track.times < 0.28)]
    assert hertz(track, 0.25, 0.28) == pytest.approx(np.interp(onset - 0.25, times, drop), rel=0.05)


def test_a_click_does_not_silence_quiet_speech(tracked):
    samples = np.r_[np.zeros(RATE // 4), 0.02 * voiced(200, 0.5)]
    samples[100] = 1
    assert hertz(tracked(samples), 0.3, 0.7) == pytest.approx(200, rel=0.01)


def test_creak_is_never_given_half_the_pitch(tracked):
    creak = voiced(220, 0.15) + 0.6 * voiced(110, 0.15)
    track = tracked(np.r_[voiced(220, 0.3), creak, voiced(220, 0.3)])
    assert np.nanmin(to_hertz(track.semitones)) > 210


def test_a_formant_louder_than_the_first_harmonics_is_not_the_pitch(tracked):
    phase = 2 * np.pi * np.cumsum(np.linspace(90, 110, RATE)) / RATE
    levels = {harmonic: 1 / (1 + abs(harmonic - 7)) ** 2 for harmonic in range(1, 20)}
    track = tracked(0.3 * sum(level * np.sin(k * phase) for k, level in levels.items()))
    assert hertz(track, 0.45, 0.55) == pytest.approx(100, abs=1.5)


def test_a_span_is_tracked_on_the_time_axis_of_its_file(tracked):
    track = tracked(np.r_[voiced(150, 1), voiced(250, 1)], WOMAN, span=(1.2, 1.8))
    assert 1.2 <= track.times[0] < track.times[-1] <= 1.8
    assert hertz(track, 1.22, 1.78) == pytest.approx(250, rel=0.005)


@pytest.mark.parametrize("offset", [0, 0.3])
def test_silence_is_a_fault_even_with_an_offset(tracked, offset):
    with pytest.raises(CorpusError, match="silent audio"):
        tracked(np.full(RATE, float(offset)))


@pytest.mark.parametrize("error", [-12, -7, 8, 12])
def test_a_stretch_that_the_voice_could_not_have_leapt_to_is_dropped(error):
    result = certain(line((10, 60), (10 + error, 30), (10, 60)))
    assert np.isnan(result[60:90]).all()
    assert np.delete(result, range(60, 90)) == pytest.approx(10)


def test_a_peak_whose_end_is_halved_to_the_usual_pitch_loses_its_end():
    result = certain(line((8, 90), (np.nan, 30), (18, 20, 30), (8, 30), (np.nan, 20), (8, 50)))
    assert result[120:150] == pytest.approx(line((18, 20, 30)))
    assert np.isnan(result[150:180]).all()


def test_a_formant_that_is_heard_for_a_moment_does_not_cost_the_vowel_around_it():
    result = certain(line((10, 20), (33, 10), (10, 20)))
    assert result == pytest.approx(line((10, 20), (np.nan, 10), (10, 20)), nan_ok=True)


def test_the_end_of_a_fall_into_creak_is_kept_at_the_pitch_that_is_heard():
    assert certain(line((12, 8, 60), (-4, -6, 20)))[60:] == pytest.approx(line((8, 6, 20)))


def test_a_note_held_behind_the_speech_is_dropped_and_said():
    frames = line((14, 9, 80), (13, 60))
    loudness = line((1, 80), (0.05, 60))
    track, [note] = without_doubts(frames_track(frames), loudness, ())
    assert note.code is NoteCode.BACKGROUND
    assert track.semitones[:65] == pytest.approx(frames[:65])
    assert np.isnan(track.semitones[80:]).all()


def test_the_quiet_end_of_a_fall_is_no_background():
    frames = line((14, 9, 80), (np.nan, 10), (9, 5, 60))
    assert certain(frames, line((1, 90), (0.05, 60))) == pytest.approx(frames, nan_ok=True)


@pytest.mark.parametrize(("symbols", "noted"), [("amama", True), ("mamam", False)])
def test_a_doubt_is_noted_only_where_it_costs_a_vowel(symbols, noted):
    track = frames_track(line((10, 40), (-2, 20), (10, 40)))
    _, notes = without_doubts(track, np.ones(100), phones(symbols))
    assert notes == ((NoteCode.DOUBTFUL, 0.2),) * noted


def test_a_question_may_leap_an_octave_across_a_voiceless_consonant():
    frames = line((9, 60), (np.nan, 24), (21, 23, 30))
    assert certain(frames) == pytest.approx(frames, nan_ok=True)


def test_a_vowel_at_the_usual_level_is_kept_after_a_high_rise():
    frames = line((12, 27, 60), (np.nan, 20), (9, 40))
    assert certain(frames)[80:] == pytest.approx(9)


def test_a_steep_rise_is_left_alone():
    frames = line((8, 40), (8, 26, 30))
    assert certain(frames) == pytest.approx(frames)


def phones(symbols):
    return [Allophone(phone, 0.1 * index, 0.1 * index + 0.1) for index, phone in enumerate(symbols)]


def frames_track(semitones):
    return PitchTrack(0.0025, 0.005, np.array(semitones, dtype=float), *WOMAN)


def test_an_allophone_takes_the_pitch_of_its_middle_despite_a_wild_frame_and_a_perturbed_edge():
    frames = np.full(20, 10.0)
    frames[:4], frames[10] = 14, 20
    assert measure(phones("a"), frames_track(frames))[0] == pytest.approx([10])


def test_voiceless_allophones_are_interpolated_even_where_voicing_runs_into_them():
    semitones, measured = measure(phones("sapos"), frames_track(line((8, 40), (30, 20), (12, 40))))
    assert semitones == pytest.approx([8, 8, 10, 12, 12])
    assert measured.tolist() == [False, True, False, True, False]


def test_a_vowel_without_pitch_is_interpolated():
    semitones, measured = measure(phones("aea"), frames_track(line((8, 20), (np.nan, 20), (6, 20))))
    assert semitones == pytest.approx([8, 7, 6])
    assert measured.tolist() == [True, False, True]


def test_a_whisper_is_a_fault(tracked):
    with pytest.raises(CorpusError, match="whispered"):
        measure(phones("amamama"), tracked(noise(0.7), WOMAN))


def test_predicting_and_speaking_do_not_import_the_tracker(tmp_path):
    program = (
        "import sys, entoa; entoa.predict('Onde vas?', language='gl').save(sys.argv[1]);"
        "print({'swift_f0', 'onnxruntime', 'entoa.ingest.pitch.tracker'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program, tmp_path / "a.wav"])
    assert printed.strip() == b"set()"
