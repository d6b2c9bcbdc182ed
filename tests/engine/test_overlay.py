from dataclasses import replace
from xml.etree import ElementTree

import factories
import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import entoa
from entoa.engine.overlay import overlay
from entoa.prosody import to_semitones
from entoa.render.pictures.groups import MOST_GROUPS, plot

ODD = ["$x^2$ <b>", "_hidden", "'); DROP --", "=1+1"]


def take(name, notation, semitones, speaker="ana", **conditions):
    recording = factories.recording(name, notation, semitones, speaker=speaker)
    return replace(recording, conditions=conditions)


def flat(name, semitones, speaker="ana", **conditions):
    return take(name, "'la.na", [semitones] * 2, speaker, **conditions)


@pytest.fixture(scope="module")
def speakers(voice_of):
    """Each is mostly at a level of their own. When cross, ana is 1 above it, ben 2 and eva 6."""
    takes = []
    for speaker, level, rise, cross in ("ana", 12, 1, 4), ("ben", 0, 2, 1), ("eva", 14, 6, 1):
        takes += [flat(f"{speaker}{n}", level, speaker, mood="calm") for n in range(5)]
        takes += [flat(f"{speaker}x{n}", level + rise, speaker, mood="cross") for n in range(cross)]
    return voice_of(*takes)


@pytest.fixture(scope="module")
def unlike(voice_of):
    """Two tonic groups each, whose stressed syllables are 6 semitones above the others."""
    return voice_of(
        take("a", "'la.na 'mo.no", [6] * 2 + [0] * 2 + [6] * 2 + [0] * 2),
        take("b", "la.ma.'na mo.'no", [0] * 4 + [6] * 2 + [0] * 2 + [6] * 2),
    )


def test_each_speaker_counts_once_and_in_their_own_semitones(speakers):
    calm, cross = overlay(speakers.path, "utterance", by="mood").groups
    assert calm.mean == pytest.approx(0, abs=1e-4)
    low, high = stats.ttest_1samp([1, 2, 6], 0).confidence_interval()
    assert cross.mean - cross.reach == pytest.approx(low, abs=1e-3)
    assert cross.mean + cross.reach == pytest.approx(high, abs=1e-3)


def test_the_figure_names_its_axes_and_counts_each_group(speakers):
    axes = speakers.overlay(by="mood", ax=Figure().add_subplot())
    assert [text.get_text() for text in axes.get_legend().get_texts()] == [
        "calm\n15 utterances, 3 speakers",
        "cross\n6 utterances, 3 speakers",
    ]
    assert [label.get_text() for label in axes.get_xticklabels()] == ["la", "na"]
    assert "semitones above the speaker's median" in axes.get_ylabel()


def test_a_lone_speaker_is_drawn_in_hertz_with_a_band_over_the_takes(speakers):
    found = overlay(speakers.path, "word", {"speaker": "ben"})
    low, high = stats.ttest_1samp([0] * 5 + [2], 0).confidence_interval()
    assert found.groups[0].reach == pytest.approx((high - low) / 2, abs=1e-3)
    axes = plot(found, Figure().add_subplot())
    [mean] = [line for line in axes.lines if line.get_label() == "mean"]
    assert to_semitones(np.nanmean(mean.get_ydata())) == pytest.approx(2 / 6, abs=1e-3)
    assert axes.get_ylabel() == "F0 (Hz)"


@pytest.mark.parametrize(("align", "peaks"), [(None, [1.5, 3.5]), ("syllable", [2.5, 4.5])])
def test_units_of_unlike_length_meet_at_their_stresses(unlike, align, peaks):
    found = overlay(unlike.path, "utterance", align=align)
    assert [slot + 0.5 for slot in found.scale.stressed] == peaks
    for curve in found.groups[0].curves:
        assert np.interp(peaks, found.scale.positions, curve) == pytest.approx([6, 6])
        assert np.interp(peaks[0] + 1, found.scale.positions, curve) < 0.1


def test_normalised_time_stretches_each_unit_over_the_axis(unlike):
    found = overlay(unlike.path, "utterance", align="time")
    first, second = found.groups[0].curves
    assert np.interp([1 / 8, 5 / 8], found.scale.positions, first) == pytest.approx([6, 6])
    assert np.interp([0.5, 0.9], found.scale.positions, second) == pytest.approx([6, 6])


def test_a_gap_is_filled_in_the_mean_alone_and_a_unit_without_pitch_is_counted_out(voice_of):
    gapped = take("a", "'la.na 'mo.no", [3] * 4)
    gapped.track.semitones[30:50] = np.nan
    gapped.track.semitones[80:] = np.nan
    with pytest.warns(entoa.EntoaWarning, match="1 of the 2 units have no pitch"):
        [group] = overlay(voice_of(gapped).path, "word").groups
    middle = len(group.mean) // 2
    assert np.isnan(group.curves[0, middle]) and not group.is_voiced[middle]
    assert group.mean[middle] == pytest.approx(3)


def test_of_many_values_the_commonest_are_drawn_in_order_each_with_its_own_look(voice_of):
    takes = [flat(f"t{number}", number, item=f"{min(number, 24)}") for number in range(26)]
    with pytest.warns(entoa.EntoaWarning, match="item has 25 values"):
        found = overlay(voice_of(*takes).path, "word", by="item")
    numbers = [int(group.label) for group in found.groups]
    assert numbers == sorted(numbers) and numbers[-1] == 24
    lines = plot(found, Figure().add_subplot()).get_legend().get_lines()
    assert (
        len({(line.get_color(), str(line._unscaled_dash_pattern)) for line in lines}) == MOST_GROUPS
    )


def test_markup_is_drawn_as_text_in_every_format(voice_of, run, tmp_path):
    takes = [flat(f"t{number}", number, **{"$a_b$": value}) for number, value in enumerate(ODD)]
    voice = voice_of(*takes, flat("none", 0))
    for name, opening in ("f.png", b"\x89PNG"), ("f.pdf", b"%PDF"), ("f.svg", b"<?xml"):
        assert run("overlay", voice.path, "--by", "$a_b$", "-o", tmp_path / name).code == 0
        assert (tmp_path / name).read_bytes().startswith(opening)
    # A caller's own axes are saved under the caller's settings, which read $ as mathematics.
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        voice.overlay(by="$a_b$", ax=Figure().add_subplot()).figure.savefig(tmp_path / "own.svg")
    for name in "f.svg", "own.svg":
        texts = ElementTree.parse(tmp_path / name).iterfind(".//{*}text")
        assert {*ODD, "$a_b$", "(empty)"} <= {text.text for text in texts}


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--by moods", "(is it mood?)"),
        ("--where mood=sad", "mood is calm (15), cross (6)"),
        ("--align vowel", "choose one of syllable, accent, time"),
        ("--align accent --level word", "needs one of tonic_group"),
        ("-o f.jpg", "ends in .png, .svg or .pdf"),
    ],
)
def test_a_request_that_cannot_be_drawn_says_what_can(
    speakers, run, tmp_path, monkeypatch, flags, said
):
    monkeypatch.chdir(tmp_path)
    code, _, err = run("overlay", speakers.path, "-o", "f.png", *flags.split())
    assert (code, err.count("\n"), list(tmp_path.iterdir())) == (1, 1, [])
    assert said in err
