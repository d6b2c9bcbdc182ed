"""Two takes of one text, whose melodies are known because they are made up."""

import json

import numpy as np
import parselmouth
import pytest
import soundfile
from signals import write_take
from speech import DEMO

import entoa

TEXT = "La luna manda la lana."
# Semitones at each of its eight vowels.
STATEMENT = [0, 4, 2, 3, 1, 0, 1, -3]
QUESTION = [*STATEMENT[:-1], 6]


@pytest.fixture
def teacher(tmp_path):
    return write_take(tmp_path / "teacher.wav", TEXT, STATEMENT, pace=1.3)


def compared(learner, teacher):
    return entoa.compare(None, learner, against=teacher, language="es")


def differing(result):
    return [index for index, row in enumerate(result.syllables) if row["differs"]]


def test_another_pitch_pace_width_and_pause_make_no_difference(tmp_path, teacher):
    wider = 1.4 * np.array(STATEMENT)
    result = compared(
        write_take(tmp_path / "a.wav", TEXT, wider, 110, 1.8, pause_before=2), teacher
    )
    assert result.differences == []
    assert result.to_dict()["scale"] == pytest.approx(1.4, abs=0.15)


def test_a_changed_ending_is_named_and_nothing_else(tmp_path, teacher):
    result = compared(write_take(tmp_path / "a.wav", TEXT, QUESTION, 120, 1.5), teacher)
    assert differing(result) == [7]
    last = result.syllables[-1]
    assert last["take"]["height"] - last["against"]["height"] == pytest.approx(9, abs=1)
    assert result.differences[0].startswith("The last syllable, “na” in “lana”, lies")
    assert "higher than in teacher.wav" in result.differences[0]


def test_of_two_syllables_the_ending_takes_the_blame(tmp_path):
    up = write_take(tmp_path / "up.wav", "Luna.", [0, 5], pace=1.5)
    down = write_take(tmp_path / "down.wav", "Luna.", [0, -4], 130, pace=1.5)
    assert differing(compared(up, down)) == [1]


def test_a_word_that_one_take_lacks_is_told_and_moves_nothing(tmp_path, teacher):
    heights = STATEMENT[:5] + STATEMENT[6:]
    learner = write_take(tmp_path / "a.wav", "La luna manda lana.", heights, pace=1.3)
    assert compared(learner, teacher).notes == ["Only teacher.wav has “la”."]
    result = compared(teacher, learner)
    assert [row["differs"] for row in result.syllables] == [*[False] * 5, None, False, False]


def test_the_sound_is_the_learners_voice_with_the_teachers_melody(run, tmp_path, teacher):
    learner = write_take(tmp_path / "a.wav", TEXT, QUESTION, 120, 1.5)
    flags = "--against", teacher, "--lang", "es"
    rows = json.loads(run("compare", learner, *flags, "--json", "-o", tmp_path / "b.wav").out)
    sound = parselmouth.Sound(str(tmp_path / "b.wav"))
    assert sound.duration == pytest.approx(soundfile.info(learner).duration)
    pitch = sound.to_pitch()
    hertz = [pitch.get_value_at_time(row["end"] - 0.05) for row in rows["syllables"]]
    assert 12 * np.log2(np.array(hertz) / 120) == pytest.approx(STATEMENT, abs=0.8)


def test_the_picture_and_the_table_say_where_they_part(run, tmp_path, teacher):
    learner = write_take(tmp_path / "a.wav", TEXT, QUESTION, 120, 1.5)
    out = run(
        "compare", learner, "--against", teacher, "--lang", "es", "-o", tmp_path / "a.svg"
    ).out
    assert out.count("differs") == 1
    for shown in out, (tmp_path / "a.svg").read_text():
        assert "The last syllable, “na” in “lana”" in shown


def test_the_text_of_one_real_take_serves_its_faster_higher_copy(tmp_path):
    take = DEMO / "audio/conf-onlyperson.opus"
    samples, rate = soundfile.read(take)
    soundfile.write(tmp_path / "copy.wav", samples, round(rate * 1.15))
    result = entoa.compare(None, tmp_path / "copy.wav", against=take, language="en")
    assert result.differences == []
    assert result.to_dict()["shift"] == pytest.approx(12 * np.log2(1.15), abs=0.3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("teacher.wav --against other.wav", "their texts differ"),
        ("teacher.wav --against gone.wav", "gone.wav: no such file"),
        (". --against teacher.wav", "a folder"),
        ("bare.wav --against bare.wav", "--text, which serves both"),
        ("teacher.wav --against teacher.wav -o a.csv", ".png, .svg, .wav or .json"),
        ("teacher.wav --against other.wav -o other.wav", "is an input"),
        ("teacher.wav --against teacher.wav --model paper", "--model"),
    ],
)
def test_bad_input_is_refused_with_the_cause(run, teacher, monkeypatch, arguments, cause):
    monkeypatch.chdir(teacher.parent)
    write_take(teacher.with_name("other.wav"), "Mira Manu.", [0, 2, 1, 0])
    teacher.with_name("bare.wav").write_bytes(teacher.read_bytes())
    code, _, err = run("compare", *arguments.split(), "--lang", "es")
    assert code and cause in err
