"""POST /v1/recording."""

import base64
import io
import tempfile

import numpy as np
import pytest
import signals
import soundfile
from fastapi.testclient import TestClient
from speech import DEMO

from entoa.evaluation import original_pitch
from entoa.prosody import to_hertz
from entoa.studio import create_app

TAKE = (DEMO / "audio/conf-placeintoconf.opus").read_bytes()
SAID = {"text": "You will now be placed into the conference.", "language": "en"}
RATE = signals.RATE


@pytest.fixture(scope="module")
def client():
    with TestClient(create_app(), base_url="http://127.0.0.1:8000") as client:
        yield client


@pytest.fixture
def send(client, tmp_path, monkeypatch):
    """Whatever becomes of an upload, nothing of it may stay on disk or be named in the answer."""
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    monkeypatch.setenv("ENTOA_CACHE", str(tmp_path / "cache"))

    def send(data, headers=None, **query):
        headers = {"Content-Type": "audio/wav"} | (headers or {})
        answer = client.post("/v1/recording", content=data, params=query, headers=headers)
        assert list(tmp_path.iterdir()) == []
        assert tmp_path.name not in answer.text
        return answer

    return send


def wav(samples, rate=RATE):
    file = io.BytesIO()
    soundfile.write(file, samples, rate, format="WAV")
    return file.getvalue()


def sound(melodies, version):
    return soundfile.read(io.BytesIO(base64.b64decode(melodies["sounds"][version])))


def tune():
    notes = [signals.voiced(220 * 2 ** (step / 12), 0.5) for step in (0, 4, 7, 12, 7, 4)]
    return wav(np.concatenate(notes))


def test_without_text_a_glide_gets_its_points_and_tones(send):
    melodies = send(wav(signals.voiced(np.geomspace(120, 240, RATE)))).json()
    times, hertz = np.transpose(melodies["original"])
    assert hertz == pytest.approx(120 * 2**times, rel=0.02)
    assert melodies["stylised"]["tones"][-1]["f0"] == pytest.approx(240, rel=0.05)
    assert melodies["model"] is None
    assert set(melodies["sounds"]) == {"original", "stylised"}


def test_a_statement_is_heard_as_a_question_of_the_same_length(send):
    melodies = send(TAKE, **SAID, modality="yes_no_question").json()
    assert [word["text"] for word in melodies["stylised"]["words"]] == SAID["text"][:-1].split()
    assert "the model rises" in melodies["differences"][0]
    ends, lengths = {}, set()
    for version in ("original", "stylised", "model"):
        samples, rate = sound(melodies, version)
        hertz = to_hertz(original_pitch(samples, rate, 100, 500).semitones)
        ends[version] = np.median(hertz[np.isfinite(hertz)][-30:])
        lengths.add(len(samples) / rate)
    assert [*lengths] == [pytest.approx(melodies["duration"], abs=0.001)]
    assert ends["stylised"] == pytest.approx(ends["original"], rel=0.15)
    assert ends["model"] > 1.4 * ends["original"]


def test_the_text_may_be_ssml_for_a_rule_model(send):
    text = "You will <emphasis>now</emphasis> be placed into the conference."
    melodies = send(TAKE, text=text, language="en", model="ipo").json()
    assert melodies["model"]["model"] == "ipo"
    assert len(melodies["stylised"]["words"]) == 8


@pytest.mark.parametrize("query", [{}, SAID], ids=["without text", "with text"])
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (wav(np.zeros(2 * RATE)), "silen"),
        (wav(signals.noise(2)), "whisper"),
        (bytes(range(256)) * 20, "unreadable"),
        (TAKE[:200], "truncated"),
        (b"", "empty"),
    ],
    ids=["silence", "whisper", "corrupt", "cut short", "empty"],
)
def test_a_useless_recording_is_refused_with_its_cause(send, data, cause, query):
    answer = send(data, **query)
    assert answer.status_code == 422
    assert answer.json()["detail"].startswith("the recording")
    assert cause in answer.json()["detail"]


def test_music_is_called_music(send):
    assert "music" in send(tune(), **SAID).json()["detail"]
    assert ["music" in note for note in send(tune()).json()["notes"]] == [True]


def test_a_wrong_text_is_blamed(send):
    answer = send(TAKE, text="Seven yellow parrots flew over a hedge.", language="en")
    assert answer.status_code == 422
    assert "does not say this text" in answer.json()["detail"]


def test_of_two_takes_the_one_at_fault_is_named_and_neither_is_kept(client, send, tmp_path):
    def compared(against):
        sounds = {"take": base64.b64encode(TAKE), "against": base64.b64encode(against)}
        ask = SAID | {name: sound.decode() for name, sound in sounds.items()}
        answer = client.post("/v1/takes", json=ask)
        assert list(tmp_path.iterdir()) == []
        assert tmp_path.name not in answer.text
        return answer.json()

    same = compared(TAKE)
    assert (same["differences"], same["shift"]) == ([], 0)
    assert compared(wav(np.zeros(3 * RATE)))["detail"].startswith("the other take: silent")


def test_the_stated_limits_hold(client, send):
    limits = client.get("/v1/voices").json()["uploads"]
    long = send(wav(np.zeros(4000 * (limits["seconds"] + 1)), 4000))
    assert (long.status_code, f"{limits['seconds']} s" in long.text) == (413, True)
    large = send(iter([bytes(limits["bytes"]), b"!"]))
    assert (large.status_code, f"{limits['bytes']:,} bytes" in large.text) == (413, True)
    assert send(TAKE, text="la " * 2000, language="en").status_code == 413


def test_the_guards_cover_uploads_and_no_request_can_name_a_file(client, send):
    assert send(TAKE, {"Origin": "http://elsewhere.invalid"}).status_code == 403
    assert send(TAKE, {"Content-Type": "text/plain"}).status_code == 415
    assert send(TAKE, recording="take.wav").status_code == 422
    assert client.post("/v1/speech", json=SAID | {"recording": "take.wav"}).status_code == 422
