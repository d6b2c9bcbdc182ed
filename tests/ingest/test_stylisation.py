"""Signals whose targets are known give those targets, and INTSINT's definitions give the tones."""

import numpy as np
import pytest
import soundfile
from signals import RATE, voiced

import entoa
from entoa.ingest.pitch import intsint
from entoa.ingest.pitch.doubts import without_strays
from entoa.ingest.pitch.stylisation import stylise
from entoa.prosody import Allophone, PitchTrack, to_hertz, to_semitones

TONES = "MTLHBUTDB"
TIMES = np.array([0.0, 0.3, 0.65, 0.95, 1.3, 1.75, 2.0, 2.45, 2.75])


def decoded(tones, key, octaves):
    """Hirst's definitions, in Hz."""
    top, bottom, pitches = key * 2 ** (octaves / 2), key / 2 ** (octaves / 2), [key]
    for tone in tones:
        last = pitches[-1]
        higher, lower = (last * top) ** 0.5, (last * bottom) ** 0.5
        steps = {"U": (last * higher) ** 0.5, "D": (last * lower) ** 0.5, "S": last}
        pitches.append({"T": top, "M": key, "B": bottom, "H": higher, "L": lower, **steps}[tone])
    return np.array(pitches[1:])


def in_hertz(times, targets):
    return np.interp(times, TIMES, targets)


def in_semitones(times, targets):
    return to_hertz(np.interp(times, TIMES, to_semitones(targets)))


def as_momel(times, targets):
    whole, share = np.divmod(np.interp(times, TIMES, range(len(TIMES))), 1)
    eased = np.where(share < 0.5, 2 * share**2, 1 - 2 * (1 - share) ** 2)
    return np.interp(whole + eased, range(len(TIMES)), targets)


@pytest.mark.parametrize("key", [110, 230])
@pytest.mark.parametrize("joined", [in_hertz, in_semitones, as_momel])
def test_a_signal_gives_back_its_targets_tones_key_and_range(tmp_path, joined, key):
    targets = decoded(TONES, key, 1.0)
    samples = voiced(joined(np.arange(0, TIMES[-1], 1 / RATE), targets))
    soundfile.write(tmp_path / "tune.wav", np.pad(samples, RATE // 5), RATE)
    spoken = entoa.annotate(tmp_path / "tune.wav")
    assert "".join(spoken.tones) == TONES
    assert spoken.times == pytest.approx(TIMES + 0.2, abs=0.05)
    assert spoken.semitones == pytest.approx(to_semitones(targets), abs=0.5)
    [register] = spoken.to_dict()["registers"]
    assert (register["key"], register["range"]) == (pytest.approx(key, rel=0.03), 1.0)


def test_the_first_tone_after_a_long_pause_is_absolute():
    semitones = to_semitones(decoded("MTLSBTDB", 150, 1.2))
    times = np.array([0, 0.3, 0.6, 0.9, 1.2, 1.5, 1.8, 2.1])
    assert intsint.code(times, semitones) == ([*"MTLSBTDB"], 150, 1.2)
    assert intsint.code(times + (times > 0.5), semitones)[0][2] == "M"


@pytest.mark.parametrize("hertz", [84.5, 120, 233.3])
def test_a_monotone_is_mid_and_then_same(hertz):
    semitones = to_semitones(hertz) + np.array([0.1, -0.1, 0.05, 0])
    tones, key, _ = intsint.code(np.array([0, 0.3, 1.5, 1.8]), semitones)
    assert tones == [*"MSSS"]
    assert key == pytest.approx(hertz, abs=2)


def test_consonants_and_octave_slips_leave_no_points():
    semitones = np.linspace(10, 4, 400)
    semitones[60:72] -= 3 * np.hanning(12)  # a voiced stop
    semitones[140:160] = np.nan
    semitones[160:166] += np.linspace(3, 0, 6)  # after a voiceless one
    semitones[250:266] -= 12
    semitones[320:330] += 12
    _, points = stylise(without_strays(PitchTrack(0, 0.005, semitones, 60, 400)))
    assert points == pytest.approx([10, 4], abs=0.2)


def test_a_steep_valley_that_the_text_gives_to_a_vowel_is_kept():
    semitones = np.interp(range(200), [0, 88, 98, 102, 112, 199], [10, 10, 5, 5, 10, 10])
    _, points = stylise(PitchTrack(0, 0.005, semitones, 60, 400), [Allophone("a", 0, 1)])
    assert points.min() == pytest.approx(5, abs=0.7)


@pytest.mark.parametrize("seed", range(40))
def test_any_track_gives_finite_points_in_order(seed):
    random = np.random.default_rng(seed)
    semitones = np.cumsum(random.normal(0, random.uniform(0, 1), random.integers(1, 400)))
    semitones[np.sin(np.arange(len(semitones)) / random.uniform(1, 40)) > 0.6] = np.nan
    times, points = stylise(PitchTrack(0, 0.005, semitones, 60, 400))
    assert (np.diff(times) > 0).all()
    assert (np.abs(points - np.nanmedian(semitones)) < np.nanmax(np.abs(semitones)) * 2 + 2).all()
