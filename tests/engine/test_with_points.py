import json

import numpy as np
import parselmouth
import pytest
import signals

import entoa
from entoa.render import FORMATS


@pytest.fixture(scope="module")
def contour():
    return entoa.predict('<speak>Onde <mark name="m"/>vas?</speak>', language="gl")


def test_new_points_make_a_new_contour_over_the_same_words(contour):
    before = contour.f0.copy()
    f0 = np.array([100.0, 200.0])
    edited = contour.with_points([0, contour.end], f0)
    f0[:] = 50
    assert edited.at(np.array([contour.end / 2])) == pytest.approx(150)
    assert edited.utterance == contour.utterance
    assert edited.to_dict()["marks"] == contour.to_dict()["marks"]
    assert np.array_equal(contour.f0, before)
    for array in contour.f0, contour.times, edited.f0, edited.times:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1


@pytest.mark.parametrize(
    ("times", "f0", "cause"),
    [
        ([0, 0.1], [100], "2 times and 1 values"),
        ([], [], "no points"),
        ([0.2, 0.1], [100, 100], "0.1 s follows one at 0.2 s"),
        ([0.1, 0.1], [100, 120], "times that rise"),
        ([0, np.nan], [100, 100], r"times\[1\] is nan"),
        ([0, 0.1], [100, 0], "at 0.1 s has an f0 of 0"),
        ([0, 0.1], [np.nan, 100], "at 0 s has an f0 of nan"),
        ([0], [7], "20 to 4000 Hz"),
        ([[0, 100]], [100], "flat list"),
        ([0], ["high"], "no number"),
    ],
)
def test_bad_points_are_refused_with_the_cause(contour, times, f0, cause):
    with pytest.raises(entoa.EntoaError, match=cause):
        contour.with_points(times, f0)


def test_times_in_milliseconds_are_warned_of(contour):
    with pytest.warns(entoa.EntoaWarning, match=r"run to 400\.00 s"):
        contour.with_points([0, 400], [100, 120])


@pytest.mark.parametrize("language", ["es", None])
@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_every_output_of_an_edited_recording_has_the_new_pitch(tmp_path, language):
    signals.write_utterance(tmp_path, "take", "La luna sale.")
    spoken = entoa.annotate(tmp_path / "take.wav", language=language, jobs=1)
    edited = spoken.with_points([0.2, 0.5, 0.8], [260, 260, 260])
    for format in {*FORMATS} - {"png", "svg"} - (set() if language else {"pho"}):
        edited.save(tmp_path / f"edited.{format}")
    record = json.loads((tmp_path / "edited.json").read_text())
    assert {phone["f0"] for phone in record["phones"]} <= {260, None}
    assert len(record["tones"]) == 3
    sound = parselmouth.Sound(str(tmp_path / "edited.wav"))
    for pitch in sound.to_pitch(), parselmouth.read(str(tmp_path / "edited.Pitch")):
        hertz = pitch.selected_array["frequency"]
        assert np.median(hertz[hertz > 0]) == pytest.approx(260, rel=0.01)
    with pytest.raises(entoa.EntoaError, match="is an input"):
        edited.save(tmp_path / "take.wav")
