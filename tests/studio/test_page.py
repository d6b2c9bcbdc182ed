"""The studio in a browser, served by the real command. Its microphone hears a demo sentence."""

# ruff: noqa: F811 (fixtures are imported, then named as arguments)

import json
import re
from xml.etree import ElementTree

import numpy as np
import parselmouth
import pytest
import signals
import soundfile
from browser import PHONE, chromium, expect, fits_its_width, overprinted, page, served  # noqa: F401
from parselmouth.praat import call
from speech import DEMO

import entoa
from entoa.evaluation import original_pitch
from entoa.ingest import audio
from entoa.prosody import to_hertz
from entoa.render import FORMATS

LAPTOP = {"width": 1280, "height": 800}
FERRY = "The ferry leaves at noon."
TAKE = DEMO / "audio/conf-placeintoconf.opus"
TEXT = "You will now be placed into the conference."
DROP = """([name, bytes]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def microphone(tmp_path_factory):
    path = tmp_path_factory.mktemp("microphone") / "take.wav"
    samples, rate = audio.read(TAKE)
    soundfile.write(path, np.pad(samples, rate), rate)
    return path


@pytest.fixture(scope="module")
def teacher(tmp_path_factory):
    """The same take, which Praat has put at about 110 Hz and made to end on a rise."""
    sound = parselmouth.Sound(*audio.read(TAKE))
    manipulation = call(sound, "To Manipulation", 0.01, 100, 500)
    tier = call("Create PitchTier", "tune", 0, sound.duration)
    for seconds, hertz in (0, 108), (0.5, 120), (1.7, 100), (2.1, 180):
        call(tier, "Add point", seconds, hertz)
    call([manipulation, tier], "Replace pitch tier")
    path = tmp_path_factory.mktemp("teacher") / "teacher.wav"
    call(manipulation, "Get resynthesis (overlap-add)").save(str(path), "WAV")
    return path


@pytest.fixture(scope="module")
def address(chromium, heard_voice):
    with served("--voice", heard_voice) as address:
        yield address


@pytest.fixture
def studio(page, address):
    page.set_viewport_size(LAPTOP)
    page.goto(f"{address}#language=en")
    page.wait_for_selector("#word-0")
    page.uncheck("#live")
    return page


@pytest.fixture
def recording(page, address):
    page.set_viewport_size(LAPTOP)
    page.goto(f"{address}#recording&language=en")
    page.wait_for_selector("#record")
    return page


def settled(page):
    expect(page.locator("#status")).to_be_empty()


def answered(page, action, route="contour"):
    """Do something, and return the answer that the page asked for and drew because of it."""
    with page.expect_response(f"**/v1/{route}*") as answer:
        action()
    settled(page)
    return answer.value.json()


def say(studio, text):
    return answered(studio, lambda: studio.fill("#text", text))


def tell(recording, text):
    recording.fill("#text", text)
    return answered(recording, lambda: recording.press("#text", "Enter"), "recording")


def give(recording, path):
    return answered(recording, lambda: recording.set_input_files("#file", path), "recording")


def held(page, route):
    """Return a list that gathers this route's requests, none of which goes on until it is let."""
    waiting = []
    page.route(f"**/v1/{route}*", lambda request: waiting.append(request))
    return waiting


def downloaded(page, selector):
    with page.expect_download() as download:
        page.click(selector)
    return download.value


def in_sight(page, selector):
    expect(page.locator(selector).first).to_be_in_viewport(ratio=0.99)


def is_silent(page):
    return page.locator("#audio").evaluate("audio => audio.paused")


def plays(page):
    page.wait_for_function("() => !document.all.audio.paused && document.all.audio.currentTime")


def accent(contour, word):
    phones = (phone for phone in contour["phones"] if phone["word"] == word)
    return next(phone["f0"] for phone in phones if phone["stressed"] and phone["vowel"])


def last_hertz(path):
    hertz = to_hertz(original_pitch(*soundfile.read(path), 75, 600).semitones)
    return np.median(hertz[np.isfinite(hertz)][-30:])


def buzz(path, hertz):
    soundfile.write(path, signals.voiced(hertz), signals.RATE)
    return path


# The text view


def test_typing_draws_the_words_and_plays_them(studio):
    studio.check("#live")
    say(studio, "We sold 21 lemons.")
    expect(studio.locator(".words button")).to_have_text(["We", "sold", "twenty", "one", "lemons"])
    plays(studio)
    expect(studio.locator("#play")).to_have_text("Stop")


def test_an_answer_that_comes_late_is_not_shown(studio):
    """The page is made to wait for it, as it would if the answer had set out before the abort."""
    studio.evaluate("""() => {
      const real = fetch;
      window.fetch = async (address, { signal, ...options }) => {
        const response = await real(address, options);
        if (options.body?.includes("?!")) await new Promise((go) => (window.release = go));
        return response;
      };
    }""")
    studio.fill("#text", "?!")
    studio.wait_for_function("() => window.release")
    say(studio, "Better now.")
    studio.evaluate("async () => { release(); await new Promise((go) => setTimeout(go, 100)); }")
    expect(studio.locator(".words button")).to_have_text(["Better", "now"])
    expect(studio.locator("#error")).to_be_empty()


def test_play_pressed_three_times_and_then_stop_gives_one_request_and_silence(studio):
    waiting = held(studio, "speech")
    for _ in range(3):
        studio.click("#play")
    expect(studio.locator("#status")).to_have_text("Making the sound…")
    studio.get_by_role("button", name="Stop", exact=True).click()
    with studio.expect_event("requestfinished"):
        waiting[0].continue_()
    studio.wait_for_timeout(200)
    assert is_silent(studio)
    studio.click("#play")
    plays(studio)
    assert len(waiting) == 1


def test_a_download_just_after_a_step_waits_visibly_and_is_the_new_variant(studio):
    first = say(studio, FERRY)
    waiting = held(studio, "contour")
    studio.click("#next")
    with studio.expect_download() as download:
        studio.click("#save-json")
        expect(studio.locator("#status")).to_have_text("Finding variant 2…")
        expect(studio.locator("#chart")).to_have_attribute("aria-busy", "true")
        second = answered(studio, lambda: waiting[0].continue_())
    assert download.value.suggested_filename == "the-ferry-leaves-at-noon-guided-variant-2.json"
    assert json.loads(download.value.path().read_bytes())["points"] == second["points"]
    assert second["points"] != first["points"]


def test_an_error_leaves_nothing_stale_and_goes_with_its_cause(studio):
    say(studio, "He said [sic] it was ☃ fine.")
    expect(studio.locator("#warnings")).to_contain_text("☃")
    expect(studio.locator("#origin dt").first).to_be_visible()
    answered(studio, lambda: studio.select_option("#model", "ipo"))
    expect(studio.get_by_role("alert")).to_contain_text("'sic' at character 10 is not IPO notation")
    for part in "#origin", "#legend", "#warnings":
        expect(studio.locator(part)).to_be_empty()
    assert studio.locator("#chart svg, #downloads :enabled, #play:enabled").count() == 0
    answered(studio, lambda: studio.select_option("#model", "guided"))
    expect(studio.locator("#error")).to_be_empty()


def test_the_last_variant_comes_with_a_true_count_or_the_reason(studio, address, heard_voice):
    def step_past(link, label, reason):
        studio.goto(f"{address}#{link}")
        expect(studio.locator("#variant")).to_have_text(label)
        settled(studio)
        studio.press("#next", "Enter")
        expect(studio.locator("#warnings")).to_contain_text(reason)
        expect(studio.locator("#variant")).to_have_text(label)
        expect(studio.locator("#error")).to_be_empty()

    step_past(f"language=en&variant=5&text=Go{'+' * 994}now.", "Variant 5", "A text this long")
    step_past(f"language=en&variant=52&text={FERRY}", "Variant 50", "only the first 50")
    step_past("language=en&model=ipo&text=Go.", "Variant 1 of 1", "ipo has no variants")
    step_past("variant=50&text=Lana.", re.compile(r"^Variant (\d+) of \1$"), "no more ways")
    last = int(studio.inner_text("#variant").split()[-1])
    with pytest.warns(entoa.EntoaWarning, match=f"only {last} of"):
        entoa.Voice.open(heard_voice).variants("Lana.", 50)


def test_a_key_on_a_word_emphasises_it_and_again_undoes_that(studio):
    text = "🍋 Lemon & lime, or lemon and melon."
    plain = say(studio, text)
    marked = answered(studio, lambda: studio.press("#word-4", "Enter"))
    assert "&amp; lime, or <emphasis>lemon</emphasis> and" in studio.input_value("#text")
    assert accent(marked, 4) > accent(plain, 4)
    expect(studio.locator("#word-4")).to_have_attribute("aria-pressed", "true")
    assert answered(studio, lambda: studio.keyboard.press("Space")) == plain
    assert studio.input_value("#text") == text
    say(studio, '<speak>No <break time="1s"/> break, no break.</speak>')
    studio.click("#word-3")
    expected = '<speak>No <break time="1s"/> break, no <emphasis>break</emphasis>.</speak>'
    assert studio.input_value("#text") == expected


def test_emphasis_around_three_words_marks_them_all_and_a_click_undoes_it(studio):
    weak = '<emphasis level="reduced">today</emphasis>'
    say(studio, f'We saw <emphasis level="strong">three grey herons</emphasis> {weak}.')
    marked = studio.locator('.words [aria-pressed="true"]')
    expect(marked).to_have_text(["three", "grey", "herons"])
    answered(studio, lambda: studio.click("#word-3"))
    assert studio.input_value("#text") == f"We saw three grey herons {weak}."
    expect(marked).to_have_count(0)


def test_an_accent_is_moved_by_pointer_or_key_then_heard_saved_and_undone(studio):
    plain = say(studio, FERRY)
    ring = studio.get_by_role("slider", name="Accent on ferry")
    drawn = studio.get_attribute("#chart .contour", "d")
    ring.hover()
    box = ring.bounding_box()
    studio.mouse.down()
    studio.mouse.move(box["x"], box["y"] - 20, steps=3)
    assert studio.get_attribute("#chart .contour", "d") != drawn
    studio.mouse.up()
    dragged = float(ring.get_attribute("aria-valuenow"))
    assert dragged >= 1
    studio.keyboard.press("ArrowUp")
    file = downloaded(studio, "#save-json")
    assert file.suggested_filename.endswith("-variant-1-edited.json")
    edited = json.loads(file.path().read_bytes())
    moves = [12 * np.log2(accent(edited, word) / accent(plain, word)) for word in (1, 2, 4)]
    assert moves == pytest.approx([dragged + 1, 0, 0], abs=0.05)
    shown = re.search(r"(\d+) Hz", ring.get_attribute("aria-valuetext"))
    assert int(shown[1]) == pytest.approx(accent(edited, 1), abs=1)
    with studio.expect_request("**/v1/speech") as spoken:
        studio.click("#play")
    assert max(shift for _, shift in spoken.value.post_data_json["shifts"]) == dragged + 1
    answered(studio, lambda: studio.click("#next"))
    expect(ring).to_have_attribute("aria-valuenow", "0")
    answered(studio, lambda: studio.click("#previous"))
    ring.press("Control+z")
    expect(ring).to_have_attribute("aria-valuenow", f"{dragged:g}")
    studio.click("#undo")
    assert studio.get_attribute("#chart .contour", "d") == drawn


def test_a_source_shows_its_words_is_played_and_has_its_terms_explained(studio):
    studio.set_viewport_size(PHONE)
    answered(studio, lambda: studio.select_option("#language", "es"))
    say(studio, "Lana lona.")
    studio.get_by_role("button", name="Tonic group 2: lona").press("Enter")
    expect(studio.locator(".quotation").first).to_have_text("lana lona")
    expect(studio.locator(".quotation mark").first).to_have_text("lona")
    in_sight(studio, ".quotation")
    studio.get_by_role("button", name="Play “lona”").first.click()
    studio.wait_for_function("() => Math.abs(document.all.audio.duration - 0.4) < 0.01")
    studio.get_by_role("button", name="voicing vV").first.click()
    expect(studio.locator(".meaning")).to_contain_text("a voiced sound (v), then the vowel (V)")
    studio.select_option("#language", "en")
    expect(studio.locator("#origin")).to_contain_text("keeps only the melodies")


def test_every_language_is_offered_with_its_models_speakers_and_styles(studio, heard_voice):
    answered(studio, lambda: studio.select_option("#language", label="French"))
    expect(studio.locator("#model option")).to_have_text(["guided", "estimate", "paper", "mingus"])
    assert "pluie" in studio.input_value("#text")
    for name, code in ("Italian", "it"), ("Basque", "eu"):
        chosen = answered(studio, lambda: studio.select_option("#language", label=name))  # noqa: B023
        assert chosen["language"] == code
    expect(studio.locator("#remarks")).to_contain_text("borrowed from a speaker of Spanish")
    say(studio, "Lana lona.")
    answered(studio, lambda: studio.select_option("#voice", heard_voice.stem))
    answered(studio, lambda: studio.select_option("#speaker", "ben"))
    assert float(studio.input_value("#pitch")) == pytest.approx(100, rel=0.1)
    calm = answered(studio, lambda: studio.select_option("#style", "calm"))
    amazed = answered(studio, lambda: studio.select_option("#style", "amazed"))
    assert calm["points"][-1][1] < 100 < amazed["points"][-1][1] < 160


def test_every_format_is_saved_under_a_name_made_of_the_texts_letters(studio):
    contour = say(studio, 'Good "morning": ../señor?')
    files = {}
    for format in FORMATS:
        file = downloaded(studio, f"#save-{format}")
        assert file.suggested_filename == f"good-morning-señor-guided-variant-1.{format}"
        files[format] = file.path().read_bytes()
    assert json.loads(files["json"])["points"] == contour["points"]
    for format, mark in ("wav", b"RIFF"), ("png", b"PNG"), ("npy", b"NUMPY"), ("svg", b"<svg"):
        assert mark in files[format]


def test_html_in_a_sentence_or_a_file_name_stays_text(studio, heard_voice):
    expect(studio.locator("#voice")).to_contain_text(heard_voice.stem)
    say(studio, 'Say <img src=x onerror="alert(1)"> and </textarea><script>alert(3)</script>.')
    say(studio, '<speak><break time="&lt;img src=x>"/>Hi</speak>')
    expect(studio.locator("#error")).to_contain_text("<img src=x>")
    assert studio.locator("img, body script").count() == 0


def test_any_message_of_the_engine_becomes_one_sentence_without_commands(studio):
    sentences = {
        "the recording: could not be aligned: it differs; correct the text, or give --lexicon": (
            "It differs; correct the text."
        ),
        "the recording lasts 61.0 s; cut it, or use `entoa annotate`": (
            "The recording lasts 61.0 s; cut it."
        ),
        "It is not found. Look again. List the folder in ENTOA_LANGUAGES.": (
            "It is not found; look again."
        ),
        "“Mr. Lee; --help” is left out": "“Mr. Lee; --help” is left out.",
        "--range is wrong": "That cannot be done in the studio.",
    }
    script = "async (all) => { const m = await import('/assets/wording.js'); return all.map((one) => m.plain(one)); }"  # noqa: E501
    assert studio.evaluate(script, [*sentences]) == [*sentences.values()]


@pytest.mark.parametrize("size", [PHONE, LAPTOP], ids=["phone", "laptop"])
def test_a_three_second_sentence_and_its_messages_are_in_sight(studio, size):
    studio.set_viewport_size(size)
    contour = say(studio, "When the rain stops, we will all walk to the harbour.")
    assert 2 < contour["phones"][-1]["end"] < 4
    studio.evaluate("scrollTo(0, 0)")
    in_sight(studio, "#chart")
    assert studio.locator("#chart").evaluate("chart => chart.scrollWidth <= chart.clientWidth")
    assert overprinted(studio, ".words button") == []
    studio.route("**/v1/export/*", lambda request: request.abort())
    studio.click("#save-lf0")
    expect(studio.locator("#error")).to_contain_text("The download failed")
    in_sight(studio, "#error p")
    say(studio, "Go. " * 1300)
    expect(studio.locator("#error")).to_have_text("The text is over 5,000 characters; shorten it.")
    in_sight(studio, "#error p")


def test_a_long_sentence_scrolls_inside_its_chart_behind_the_pitch_axis(studio):
    studio.set_viewport_size({"width": 340, "height": 700})
    say(studio, "Through the thoroughly weighed thought, which we would have brought along. " * 2)
    assert fits_its_width(studio)
    assert overprinted(studio, ".words button") == []
    assert studio.locator("#text").evaluate("text => text.scrollHeight <= text.clientHeight")
    tick = studio.locator("#chart text", has_text="Hz")
    before = tick.bounding_box()["x"]
    assert studio.locator("#chart").evaluate("chart => (chart.scrollLeft = 1e5, chart.scrollLeft)")
    assert tick.bounding_box()["x"] == pytest.approx(before, abs=1)


def test_pitch_span_and_rate_are_set_and_reset(studio):
    plain = say(studio, FERRY)
    for slider, value in ("#pitch", "320"), ("#span", "0"), ("#rate", "2"):
        steered = answered(studio, lambda: studio.fill(slider, value))  # noqa: B023
    assert np.array(steered["points"])[:, 1] == pytest.approx(320)
    assert steered["phones"][-1]["end"] < 0.6 * plain["phones"][-1]["end"]
    expect(studio.locator("#sliders .value")).to_have_text(["320 Hz", "0 semitones", "200%"])
    assert answered(studio, lambda: studio.click("#reset")) == plain


def test_the_address_brings_back_the_same_contour_and_names_what_is_not_here(studio, address):
    text = "Salt & pepper: 100% + more?\nSay #1, “señor”."
    say(studio, text)
    answered(studio, lambda: studio.select_option("#modality", "exclamation"))
    answered(studio, lambda: studio.fill("#pitch", "150"))
    studio.get_by_label("tonic group", exact=True).uncheck()
    shown = answered(studio, lambda: studio.click("#next"))
    studio.press("#accent-0", "ArrowDown")
    studio.get_by_role("link", name="Recording").click()
    expect(studio.locator("#record")).to_be_visible()
    assert answered(studio, studio.go_back) == shown
    assert answered(studio, studio.reload) == shown
    assert studio.input_value("#text") == text
    expect(studio.locator("#variant")).to_have_text("Variant 2")
    expect(studio.locator("#accent-0")).to_have_attribute("aria-valuenow", "-1")
    expect(studio.locator('#chart [data-level="tonic_group"]')).to_have_count(0)
    link = f"{address}#text=Ola&language=gl&voice=<b>mine&pitch=high"
    assert answered(studio, lambda: studio.goto(link))["text"] == "Ola"
    expect(studio.locator("#warnings")).to_contain_text("voice “<b>mine” and pitch “high”")


# The recording view


def test_the_example_is_not_taken_for_what_a_file_says(page, address):
    page.set_viewport_size(PHONE)
    page.goto(address)
    page.wait_for_selector("#word-0")
    page.get_by_role("link", name="Recording").click()
    give(page, TAKE)
    in_sight(page, "#chart .tone")
    expect(page.locator("#messages p")).to_have_count(0)
    expect(page.locator("#text")).to_have_value("")
    expect(page.locator("#chart .times text")).to_contain_text(["1 s", "2 s"])
    expect(page.locator("#legend")).to_contain_text(f"original: {TAKE.name}")


def test_a_recorded_take_stays_after_a_double_click_silence_or_a_bad_file(recording, tmp_path):
    recording.set_viewport_size(PHONE)
    recording.fill("#text", TEXT)
    recording.dblclick("#record")
    recording.wait_for_function("() => /([5-9]|\\d\\d) s/.test(document.all.record.textContent)")
    recording.get_by_role("button", name="Stop").dblclick()
    expect(recording.locator(".said span")).to_have_text(TEXT[:-1].split())
    expect(recording.locator("#record")).to_have_text("Record")
    in_sight(recording, "#chart")
    assert fits_its_width(recording)
    assert overprinted(recording, ".said span") == []
    drawn = recording.inner_html("#chart")
    soundfile.write(tmp_path / "silence.wav", np.zeros(16_000), 16_000)
    (tmp_path / "damaged.wav").write_bytes(b"x" * 5_000)
    (tmp_path / "large.wav").write_bytes(b"x" * 21_000_000)
    for name, cause in ("silence", "not kept"), ("damaged", "not kept"), ("large", "is 21 MB"):
        recording.set_input_files("#file", tmp_path / f"{name}.wav")
        expect(recording.locator("#error")).to_have_text(re.compile(f"^“{name}.wav”.*{cause}"))
        in_sight(recording, "#error p")
    assert recording.inner_html("#chart") == drawn
    expect(recording.locator("#take option")).to_have_text(["Take 1"])
    for version in "original", "stylised", "model":
        recording.click(f"#hear-{version}")
        plays(recording)
        assert recording.evaluate("document.all.audio.duration") > 4


def test_a_model_saved_without_enter_is_that_of_the_text_as_it_stands(recording):
    name = "<img src=x onerror=alert(1)>.opus"
    recording.get_by_role("link", name="Text").click()
    recording.fill("#text", "Seven yellow parrots flew over a hedge.")
    recording.evaluate(DROP, [name, list(TAKE.read_bytes())])
    expect(recording.locator("#error")).to_contain_text("does not say this text")
    expect(recording.locator("#chart .tone").first).to_be_visible()
    expect(recording.locator("#take")).to_have_text(name)
    expect(recording.locator("#hear-model")).to_be_disabled()
    tell(recording, TEXT.replace("the", "the big yellow"))
    expect(recording.locator("#messages")).to_contain_text("yellow")
    in_sight(recording, "#messages p")
    tell(recording, TEXT)
    expect(recording.locator("#messages p")).to_have_count(0)
    statement = downloaded(recording, "#save-model")
    assert statement.suggested_filename == "img-src-x-onerror-alert-1-model.wav"
    recording.fill("#text", TEXT.replace(".", "?"))
    question = downloaded(recording, "#save-model")
    assert last_hertz(question.path()) > 1.25 * last_hertz(statement.path())


def test_the_pitch_slider_starts_from_the_takes_own_pitch(recording, teacher):
    def median(melodies):
        return np.median(np.array(melodies["model"]["points"])[:, 1])

    give(recording, teacher)
    before = tell(recording, TEXT)
    assert float(recording.input_value("#pitch")) == pytest.approx(111, rel=0.05)
    after = answered(recording, lambda: recording.press("#pitch", "ArrowLeft"), "recording")
    assert -0.5 < 12 * np.log2(median(after) / median(before)) < 0


def test_two_takes_are_drawn_together_played_and_saved(recording, teacher):
    give(recording, teacher)
    give(recording, TAKE)
    expect(recording.locator("#legend")).to_contain_text("other take: teacher.wav")
    own = recording.locator("#chart path.stylised").bounding_box()
    other = recording.locator("#chart path.other").bounding_box()
    assert other["width"] == pytest.approx(own["width"], rel=0.1)
    assert other["y"] < own["y"] + own["height"] / 2 < other["y"] + other["height"]
    tell(recording, TEXT)
    expect(recording.locator("#differences")).to_contain_text(re.compile("last syllable.*other"))
    recording.click("#hear-other")
    plays(recording)
    borrowed = downloaded(recording, "#save-borrowed")
    assert borrowed.suggested_filename == "conf-placeintoconf-against-teacher-borrowed.wav"
    assert last_hertz(borrowed.path()) > 1.5 * last_hertz(TAKE)
    grid = parselmouth.read(str(downloaded(recording, "#save-stylised-TextGrid").path()))
    assert call(grid, "Get end time") == pytest.approx(audio.duration(TAKE), abs=0.01)
    tier = parselmouth.read(str(downloaded(recording, "#save-stylised-PitchTier").path()))
    assert call(tier, "Get number of points") == recording.locator(".tone").count()
    chart = ElementTree.parse(downloaded(recording, "#save-chart-svg").path())
    assert {TEXT, "placed", "1 s", "other take: teacher.wav"} <= {*chart.getroot().itertext()}
    assert downloaded(recording, "#save-chart-png").path().read_bytes().startswith(b"\x89PNG")
    recording.fill("#text", "")
    recording.select_option("#take", label="teacher.wav")
    expect(recording.locator("#legend")).to_contain_text(f"other take: {TAKE.name}")


def test_the_oldest_take_makes_room_but_never_the_one_that_is_compared(recording, tmp_path):
    glide = np.geomspace(120, 180, signals.RATE // 3)
    files = [buzz(tmp_path / f"{number}.wav", glide) for number in range(7)]
    recording.set_input_files("#file", files[:6])
    expect(recording.locator("#take option")).to_have_count(6)
    give(recording, files[6])
    expect(recording.locator("#take option")).to_have_text([f"{n}.wav" for n in (0, 2, 3, 4, 5, 6)])
    expect(recording.locator("#warnings")).to_contain_text("“1.wav” has made room")


def test_a_monotone_is_mid_and_same_and_is_called_flat(recording, tmp_path):
    recording.route("**/v1/recording*", lambda request: request.abort(), times=1)
    recording.set_input_files("#file", buzz(tmp_path / "flat.wav", np.full(signals.RATE, 120)))
    # A take that the service did not get is not lost.
    recording.get_by_role("button", name="Try again").click()
    expect(recording.locator("#warnings")).to_contain_text("The melody is flat")
    assert re.fullmatch("MS+", "".join(recording.locator(".tone text").all_text_contents()))
    recording.get_by_role("button", name="Close the messages").click()
    recording.click("#hear-original")
    expect(recording.locator("#messages p")).to_have_count(0)


def test_a_refused_microphone_is_explained(recording):
    refusing = "() => Promise.reject(new DOMException('', 'NotAllowedError'))"
    recording.evaluate(f"() => {{ navigator.mediaDevices.getUserMedia = {refusing}; }}")
    recording.click("#record")
    expect(recording.locator("#error")).to_contain_text("allow it for this page")
    expect(recording.locator("#record")).to_have_text("Record")
