"""The listening test. Each system is a known pitch movement on a buzz, so its sound names it."""

# ruff: noqa: F811 (fixtures are imported, then named as arguments)

import base64
import csv
import io
import json
import re
from collections import Counter
from dataclasses import replace

import factories
import numpy as np
import pytest
import signals
import soundfile
from browser import PHONE, chromium, expect, fits_its_width, page  # noqa: F401
from speech import DEMO

from entoa.evaluation import Trial, original_pitch
from entoa.evaluation.listening import save_listening_test
from entoa.ingest.entries import Entry
from entoa.prosody import Contour, CorpusError, EntoaWarning, to_hertz, to_semitones

LEVEL = 150.0
SLOPES = {"natural": 0.0, "guided": 6.0, "declination": -6.0}  # semitones over the utterance
NAMES = ("=1+1", 'a,"b";@c', "ñandú")
MARKUP = '</script><img src=x onerror="alert(1)"> {{ 7 * 7 }}'
TREE = factories.utterance("'ma.no 'le.ma")
DESK = {"width": 1280, "height": 800}


@pytest.fixture(scope="module")
def buzz(tmp_path_factory):
    path = tmp_path_factory.mktemp("listening") / "buzz.wav"
    soundfile.write(path, signals.voiced(LEVEL, TREE.end), signals.RATE)
    return path


def trial(buzz, name, level=LEVEL, trained=False):
    tree, times = replace(TREE, text=MARKUP), np.array([TREE.start, TREE.end])
    middle = to_semitones(np.full(2, level))
    contours = {
        system: Contour(tree, system, times, middle + SLOPES[system] * np.array([-0.5, 0.5]))
        for system in ("guided", "declination")
    }
    track = original_pitch(*soundfile.read(buzz), 75, 400)
    return Trial(Entry(name, "", tree.text, buzz, None), tree, track, contours, trained)


def written(path, trials):
    save_listening_test(trials, ["guided"], path, jobs=1)
    return path


@pytest.fixture(scope="module")
def html(buzz):
    return written(buzz.with_name("test.html"), [trial(buzz, name) for name in NAMES])


def sounds_in(path):
    return re.findall(r'id="sound-\d+">([^<]+)<', path.read_text())


def decoded(sound):
    return soundfile.read(io.BytesIO(base64.b64decode(sound)))


def pitch_of(sound):
    semitones = original_pitch(*decoded(sound), 75, 400).semitones
    return semitones[np.isfinite(semitones)]


def system_of(sound):
    semitones = pitch_of(sound)
    slope = np.polyfit(np.linspace(0, 1, len(semitones)), semitones, 1)[0]
    [system] = [name for name, own in SLOPES.items() if abs(own - slope) < 1.5]
    return system


def reload(page):
    """Chromium hands `localStorage` over late, and a reload at once may miss the last write."""
    page.wait_for_timeout(300)
    page.reload()


def hear_both(page):
    """Play A and B by the keyboard, and return the systems that were heard."""
    systems = []
    for side in "ab":
        page.keyboard.press(side)
        page.evaluate("document.all.audio.playbackRate = 8")
        page.wait_for_selector(f"#play-{side}.heard:not(.playing)")
        systems.append(system_of(page.evaluate("document.all.audio.src").partition(",")[2]))
    return systems


def test_a_listener_who_prefers_the_level_buzz_is_tallied_so(page, html, run, tmp_path):
    page.set_viewport_size(PHONE)
    page.goto(html.as_uri())
    page.get_by_role("button", name="Start", exact=True).press("Enter")
    expect(page.locator("#sentence")).to_have_text(MARKUP)
    heard = []
    for number in range(1, 10):
        if number == 4:
            reload(page)
        page.keyboard.press("1")  # too early to count
        expect(page.locator("#position")).to_have_text(f"Pair {number} of 9")
        heard.append(hear_both(page))
        assert fits_its_width(page)
        page.keyboard.press("13"[heard[-1].index("natural")] if "natural" in heard[-1] else "2")
    reload(page)
    with page.expect_download() as saving:
        page.get_by_role("button", name="Save my answers").click()
    saving.value.save_as(answers := tmp_path / saving.value.suggested_filename)

    rows = list(csv.DictReader(answers.read_text("utf-8-sig").splitlines()))
    assert [[row["a"], row["b"]] for row in rows] == heard
    safe = ("'=1+1", 'a,"b";\'@c', "ñandú")
    assert Counter(row["utterance"] for row in rows) == dict.fromkeys(safe, 3)
    pairs = json.loads(run("tally", answers, "--json").out)["pairs"]
    assert [(p["first"], p["second"], p["answers"], p["preference"]) for p in pairs] == [
        ("natural", "guided", 3, 1.0),
        ("natural", "declination", 3, 1.0),
        ("guided", "declination", 3, 0.5),
    ]


def test_each_listener_gets_every_pair_in_their_own_order_with_even_sides(page, html):
    page.goto(html.as_uri())
    deals = page.evaluate("""() => Array.from({ length: 200 }, () => {
        document.all.start.click();
        return JSON.parse(localStorage.getItem(localStorage.key(0)));
    })""")
    assert len({deal["listener"] for deal in deals}) == 200
    assert len({str(deal["pairs"]) for deal in deals}) > 190
    for pairs in (deal["pairs"] for deal in deals):
        assert len({(p["sample"], frozenset([p["a"], p["b"]])) for p in pairs}) == 9
        assert sorted(Counter((p["a"], p["b"]) for p in pairs).values()) == [1, 1, 1, 2, 2, 2]
    assert len({(deal["pairs"][0]["a"], deal["pairs"][0]["b"]) for deal in deals}) == 6


def test_an_answer_can_be_changed_and_the_test_left_early_without_storage(page, html):
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw 1; } })")
    page.goto(html.as_uri())
    page.click("#start")
    expect(page.locator("#problem")).to_contain_text("cannot keep your progress")
    hear_both(page)
    for button in ("#choose-a", "#back", "#choose-b", "#stop"):
        page.click(button)
    assert choices(page) == ["b"]
    leaving_asks = "!dispatchEvent(new Event('beforeunload', { cancelable: true }))"
    assert page.evaluate(leaving_asks)
    page.click("#save")
    assert not page.evaluate(leaving_asks)


def choices(page):
    return [row["choice"] for row in csv.DictReader(page.input_value("#answers").splitlines())]


def begin(page, html, answers=0, screen=PHONE):
    """Start the test, and answer A so many times."""
    page.set_viewport_size(screen)
    page.goto(html.as_uri())
    page.dblclick("#start")
    answer(page, answers)


def answer(page, times):
    """Answer A, with each sound's end signalled rather than waited for."""
    page.evaluate(
        """times => {
          for (let time = 0; time < times; time++) {
            for (const side of "ab") {
              document.all[`play-${side}`].click();
              document.all.audio.dispatchEvent(new Event("ended"));
            }
            document.all["choose-a"].click();
          }
        }""",
        times,
    )


def expect_in_view(page, locator):
    for screen in DESK, PHONE:
        page.set_viewport_size(screen)
        expect(locator).to_be_in_viewport(ratio=1)


def saved(page, path):
    with page.expect_download() as saving:
        page.click("#save")
    saving.value.save_as(path)
    return path


def test_a_double_click_on_an_earlier_pair_changes_one_answer_and_next_leads_on(page, html):
    begin(page, html, 5)
    page.click("#back", click_count=3)
    page.dblclick("#choose-b")
    assert page.inner_text("#position") == "Pair 3 of 9"
    expect(page.locator("#choose-b")).to_have_attribute("aria-pressed", "true")
    following = page.get_by_role("button", name="Next")
    expect_in_view(page, following)
    following.click()
    for key in ("2", "2", "Enter", "ArrowRight", "ArrowRight", "1"):
        page.keyboard.press(key)
    assert page.inner_text("#position") == "Pair 6 of 9"  # which is unheard, and bars the way
    page.click("#stop")
    assert choices(page) == ["a", "a", "b", "none", "a"]


def test_a_listener_who_stopped_early_can_go_on_and_both_files_agree(page, html, run, tmp_path):
    begin(page, html, 2)
    page.get_by_role("button", name="Stop early").dblclick()
    early = saved(page, tmp_path / "early.csv")
    expect_in_view(page, page.get_by_text("among your downloads"))
    reload(page)
    page.get_by_role("button", name="Go on with the test").dblclick()
    assert page.inner_text("#position") == "Pair 3 of 9"
    for key in ("ArrowLeft", "3"):
        page.keyboard.press(key)
    assert page.inner_text("#question") == "This answer is final."
    page.keyboard.press("ArrowRight")
    answer(page, 7)
    page.get_by_role("button", name="Go back to the pairs").click()
    page.keyboard.press("3")
    page.get_by_role("button", name="Finish").click()
    assert choices(page) == [*"aaaaaaaab"]
    counted = json.loads(run("tally", early, saved(page, tmp_path / "all.csv"), "--json").out)
    assert (counted["listeners"], counted["answers"]) == (1, 9)


def test_a_new_listener_is_asked_before_answers_are_erased(page, html):
    begin(page, html, 2)
    page.click("#stop")
    anew = page.get_by_role("button", name="Start as a new listener")
    question = page.get_by_role("alertdialog")
    for declining in "Escape", "Enter":
        anew.dblclick()
        expect_in_view(page, question)
        assert "2 answers are not saved" in question.inner_text()
        page.keyboard.press(declining)
        expect(question).to_be_hidden()
    anew.click()
    reload(page)
    assert choices(page) == ["a", "a"]
    anew.click()
    page.get_by_role("button", name="Erase them").dblclick()
    reload(page)
    expect(page.locator("#start")).to_be_visible()


def test_the_second_half_of_a_double_click_presses_nothing_that_came_under_it(page, html):
    begin(page, html, 1)
    page.click("#stop")
    page.click("#again")
    box = page.locator("#erase").bounding_box()
    page.mouse.move(box["x"] + 9, box["y"] + 9)
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    assert choices(page) == ["a"]


def test_answers_shown_with_the_systems_names_are_final(page, html):
    begin(page, html, 1)
    page.click("#stop")
    page.dblclick("#copy")
    expect_in_view(page, page.locator("#answers"))
    for button in ("#resume", "#back"):
        page.click(button)
    page.keyboard.press("3")
    page.click("#stop")
    assert choices(page) == ["a"]


def test_a_reload_and_a_second_tab_keep_what_was_heard_and_answered(page, html):
    begin(page, html, 1)
    hear_both(page)
    reload(page)
    other = page.context.new_page()
    other.goto(html.as_uri())
    page.click("#choose-b")
    expect(other.locator("#position")).to_have_text("Pair 3 of 9")
    other.click("#stop")
    assert choices(other) == ["a", "b"]


def test_a_sound_that_fails_is_told_in_view_until_one_plays(page, html):
    begin(page, html, screen={"width": 360, "height": 300})
    page.evaluate("() => { document.all.audio.play = () => Promise.reject(new Error()); }")
    page.click("#play-a")
    expect(page.get_by_role("alert")).to_be_in_viewport(ratio=1)
    assert page.locator(".playing").count() == 0
    page.evaluate("delete document.all.audio.play")
    page.click("#play-a")
    expect(page.locator("#problem")).to_be_hidden()


def test_neither_name_nor_place_nor_size_nor_loudness_gives_a_system_away(html):
    assert not re.search("|".join([*SLOPES, "ñandú", "https?://(?!www.w3.org)"]), html.read_text())
    sounds = sounds_in(html)
    assert Counter(map(system_of, sounds)) == dict.fromkeys(SLOPES, 3)
    assert [*map(system_of, sounds)] != [*SLOPES] * 3
    assert len(set(map(len, sounds))) == 1
    levels = [decoded(sound)[0].std() for sound in sounds]
    assert max(levels) / min(levels) < 1.03


def test_a_model_an_octave_up_is_heard_at_the_speakers_level(buzz, tmp_path):
    with pytest.warns(EntoaWarning, match="moved to the speaker's pitch level"):
        path = written(tmp_path / "test.html", [trial(buzz, "u", level=2 * LEVEL)])
    levels = [to_hertz(np.median(pitch_of(sound))) for sound in sounds_in(path)]
    assert levels == pytest.approx([LEVEL] * 3, rel=0.03)


def test_recordings_that_the_voice_learned_from_are_left_out(buzz, tmp_path):
    trials = [trial(buzz, "seen", trained=True), trial(buzz, "unseen")]
    with pytest.warns(EntoaWarning, match="learned from are left out: 1 of 2"):
        assert len(sounds_in(written(tmp_path / "test.html", trials))) == 3
    with pytest.raises(CorpusError, match="needs held-out recordings"):
        written(tmp_path / "none.html", trials[:1])


def test_a_large_corpus_gives_a_short_test(buzz, tmp_path):
    one = trial(buzz, "u")
    trials = [replace(one, entry=Entry(f"u{n}", "", "", buzz, None)) for n in range(200)]
    with pytest.warns(EntoaWarning, match="draws 30 of 200"):
        path = written(tmp_path / "test.html", trials)
    assert "You will hear 30 pairs" in path.read_text()
    assert len(sounds_in(path)) == 90


def test_the_command_writes_the_page_and_checks_its_name_first(run, tmp_path):
    take, path = DEMO / "audio/conf-full.opus", tmp_path / "test.html"
    options = "--lang", "en", "--text", "That conference is full.", "--model", "ipo"
    assert run("compare", take, *options, "--listening-test", path).code == 0
    assert len(sounds_in(path)) == 3
    missing = "compare", tmp_path / "missing", "--lang", "en", "--listening-test"
    assert "ends in .html" in run(*missing, tmp_path / "test.csv").err
    assert "two outputs" in run(*missing, path, "--report", path).err
