"""The report in a browser. Utterance `uN` is N Hz out, so the order is known."""

# ruff: noqa: F811 (fixtures are imported, then named as arguments)

import base64
import io
from dataclasses import replace
from pathlib import Path

import factories
import numpy as np
import pytest
import signals
import soundfile
from browser import PHONE, chromium, expect, fits_its_width, page  # noqa: F401

from entoa.evaluation import Trial, comparison, original_pitch
from entoa.ingest.entries import Entry
from entoa.prosody import Contour, Fault, OutputError, PitchTrack, regrow, to_hertz, to_semitones

LEVEL = 150.0
MARKUP = '</script><img src=x onerror="alert(1)"><!-- {{ 7 * 7 }} &amp;'
FILE_MARKUP = "<img src=x onerror=alert(2)>"


@pytest.fixture(scope="module")
def recording(tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "buzz.wav"
    soundfile.write(path, signals.voiced(LEVEL, 1.0, 22_050), 22_050)
    return path


def trial(recording, error, name=None, tree=None):
    tree = tree or factories.utterance("'ma.no 'le.ma", "command" if error % 3 else "statement")
    track = PitchTrack(0.0, 0.005, to_semitones(np.full(160, LEVEL)), 75, 400)
    contours = {
        model: Contour(tree, model, np.zeros(1), to_semitones(np.array([LEVEL + offset])))
        for model, offset in [("guided", error), ("declination", 50 - error / 100)]
    }
    return Trial(Entry(name or f"u{error}", "", tree.text, recording, None), tree, track, contours)


def show(page, folder, trials, **more):
    path = folder / "report.html"
    fields = {"corpus": Path("corpus"), "voice": "v.duckdb", "models": ("guided",)} | more
    comparison.Comparison(trials=tuple(trials), **fields).save_report(path, jobs=1)
    page.goto(path.as_uri())
    return path


def listed(page):
    return page.locator("#utterances .id").all_inner_texts()


def test_the_list_starts_worst_first_and_sorts_filters_and_changes_model(page, tmp_path, recording):
    show(page, tmp_path, [trial(recording, error) for error in (2, 30, 10)])
    assert listed(page) == ["u30", "u10", "u2"]
    page.get_by_role("button", name="RMSE, Hz").press("Enter")
    assert listed(page) == ["u2", "u10", "u30"]
    page.select_option("#model", "declination")
    assert listed(page) == ["u30", "u10", "u2"]
    page.get_by_role("button", name="Utterance").click()
    assert listed(page) == ["u2", "u10", "u30"]
    page.select_option("#modality", "command")
    assert listed(page) == ["u2", "u10"]
    page.fill("#find", "U1")
    assert listed(page) == ["u10"]
    page.fill("#find", "absent")
    assert page.inner_text("#position") == "No utterance matches"


def test_the_tables_set_the_model_against_the_baseline(page, tmp_path, recording):
    show(page, tmp_path, [trial(recording, 3), trial(recording, 4)])
    model, baseline = (row.split() for row in page.locator("#summary tbody tr").all_inner_texts())
    assert model[:2] == ["guided", f"{12.5**0.5:.2f}"]
    assert baseline[:2] == ["declination", "baseline"]
    assert page.locator("#modalities strong").all_inner_texts() == ["3.0 Hz", "4.0 Hz"]


def mixed(recording):
    """Three commands and a statement, of which the voice learned from the last two."""
    return [replace(trial(recording, error), trained=error > 5) for error in (1, 2, 20, 30)]


def test_the_held_out_sentences_can_be_shown_alone_with_their_own_figures(
    page, tmp_path, recording
):
    page.set_viewport_size(PHONE)
    show(page, tmp_path, mixed(recording))
    above, below = page.get_by_label("Held-out sentences only: 2 of 4").all()
    rmse = page.locator("#summary .lead").first
    above.check()
    expect(rmse).to_be_in_viewport()
    assert rmse.inner_text() == f"{((1 + 4) / 2) ** 0.5:.2f}"
    assert page.locator("#modalities tbody th").all_inner_texts() == ["command"]
    assert listed(page) == ["u2", "u1"]
    assert below.is_checked()

    below.evaluate("box => box.scrollIntoView({ block: 'center' })")
    place = below.bounding_box()["y"]
    below.press("Space")
    assert below.bounding_box()["y"] == pytest.approx(place, abs=1)
    assert rmse.inner_text() == f"{((1 + 4 + 400 + 900) / 4) ** 0.5:.2f}"
    assert listed(page) == ["u30", "u20", "u2", "u1"]
    assert not above.is_checked()
    assert fits_its_width(page)


def test_sentences_of_one_kind_offer_no_choice_of_held_out_ones(page, tmp_path, recording):
    for trained in False, True:
        show(page, tmp_path, [replace(trial(recording, 1), trained=trained)])
        assert listed(page) == ["u1"]
        assert page.get_by_role("checkbox").count() == 0


def test_held_out_sentences_get_their_sound_first(page, tmp_path, recording, monkeypatch):
    monkeypatch.setattr(comparison, "MOST_SOUND_BYTES", 15_000)
    show(page, tmp_path, mixed(recording))
    assert page.locator(".utterance:has(audio) .id").all_inner_texts() == ["u30", "u2", "u1"]


def test_a_higher_contour_is_drawn_above_the_original_and_over_the_words(page, tmp_path, recording):
    show(page, tmp_path, [trial(recording, 40)])
    original, synthetic = (
        page.locator(f".chart .{name}").bounding_box() for name in ("original", "synthetic")
    )
    assert synthetic["y"] + synthetic["height"] < original["y"]
    assert page.locator(".chart .word").all_text_contents() == ["mano", "lema"]


def test_the_players_hold_the_original_and_the_resynthesis(page, tmp_path, recording):
    show(page, tmp_path, [trial(recording, 40)])
    for player, hertz in zip(page.locator("audio").all(), (LEVEL, LEVEL + 40), strict=True):
        sound = base64.b64decode(player.get_attribute("src").partition(",")[2])
        heard = original_pitch(*soundfile.read(io.BytesIO(sound)), 75, 400)
        assert to_hertz(np.nanmedian(heard.semitones)) == pytest.approx(hertz, rel=0.01)
        player.click(position={"x": 1, "y": 1})
        seconds = player.evaluate("async audio => { await audio.play(); return audio.duration }")
        assert seconds == pytest.approx(1, abs=0.15)


def test_html_in_a_sentence_a_word_or_a_file_name_stays_text(page, tmp_path, recording):
    tree = factories.utterance("'ma.no")
    tree = regrow(replace(tree, text=MARKUP), words=[tree.words[0]._replace(text=MARKUP)])
    show(
        page,
        tmp_path,
        [trial(recording, 5, FILE_MARKUP, tree)],
        corpus=Path(FILE_MARKUP),
        voice=FILE_MARKUP,
        left_out=(Fault(FILE_MARKUP, FILE_MARKUP, "missing audio", MARKUP),),
        notes=(MARKUP,),
    )
    assert page.locator("img").count() == 0
    assert listed(page) == [FILE_MARKUP]
    assert page.title().startswith(FILE_MARKUP)
    for place in (".text", ".word", "header .note", ".prose td:last-child"):
        assert page.text_content(place) == MARKUP


def test_a_thousand_utterances_come_a_page_at_a_time_and_a_cap_on_sound_is_told(
    page, tmp_path, recording, monkeypatch
):
    monkeypatch.setattr(comparison, "MOST_SOUND_BYTES", 15_000)
    show(page, tmp_path, [trial(recording, error) for error in range(1, 1001)])
    assert page.inner_text("#position") == "1–20 of 1000"
    assert "worst 3 of the 1,000" in page.inner_text("#capped")
    assert page.locator("audio").count() == 6
    page.click("#next")
    assert listed(page) == [f"u{error}" for error in range(980, 960, -1)]


def test_the_page_fits_a_phone(page, tmp_path, recording):
    page.set_viewport_size({"width": 360, "height": 700})
    show(page, tmp_path, [trial(recording, 5, "long" * 30)])
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_report_never_replaces_a_file_of_another_kind(tmp_path, recording):
    result = comparison.Comparison(tmp_path, "v", ("guided",), (trial(recording, 1),))
    with pytest.raises(OutputError, match=r"ends in \.html"):
        result.save_report(recording)
