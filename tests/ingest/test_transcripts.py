import json
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st
from label_files import PHONES, TEXT, read, spoken, textgrid, write

from entoa.ingest import labels
from entoa.ingest.faults import UnusableError
from entoa.ingest.layouts import scan
from entoa.prosody import CorpusError, EntoaWarning

pytestmark = pytest.mark.filterwarnings("error")

SAID = [("Is the ferry late?", "", 1.0, 2.5), ("It left at 10:30.", "", 3661.25, 3663.0)]
SEGMENTS = [{"start": start, "end": end, "text": f" {text}"} for text, _, start, end in SAID]
TIMED = {
    "a.srt": "1\n00:00:01,000 --> 00:00:02,500 X1:4\n{\\an8}- <i>Is the\nferry late?</i>\n\n"
    "2\n00:00:03,000 --> 00:00:04,000\n[horn]\n♪ la la ♪\n"
    "3\n01:01:01,250 --> 01:01:03,000\n(SIGHS) It left at 10:30.\n",
    "a.vtt": "WEBVTT\nKind: captions\n\nNOTE one\n\nfirst\n00:01.000 --> 00:02.500 align:start\n"
    "Is the <00:01.500><c.red>ferry</c>&nbsp;late?\n\nNOTE two\nlines\n\nsecond\n"
    "01:01:01.250 --> 01:01:03.000\n&gt;&gt; It left at 10:30.\n\nNOTE the end\n",
    "a.json": json.dumps({"text": "all of it", "segments": SEGMENTS}),
    "cpp/a.json": json.dumps(
        {
            "transcription": [
                {"offsets": {"from": start * 1000, "to": end * 1000}, "text": text}
                for text, _, start, end in [*SAID, ("[BLANK_AUDIO]", "", 3700, 3701)]
            ]
        }
    ),
    "a.tsv": "start\tend\ttext\n1000\t2500\tIs the ferry late?\n"
    "3661250\t3663000\tIt left at 10:30.\n",
    "a.wav.csv": 'Text;End;Start\n"Is the ferry late?";2,5;1\nIt left at 10:30.;3663;3661,25\n',
    "a.txt": "[00:01.000 --> 00:02.500]  Is the ferry late?\n"
    "[01:01:01.250 --> 01:01:03.000]  It left at 10:30.\n",
}
PARAGRAPH = (
    "The harbour had been closed since the storm, and nobody in the village could say when the "
    "boats would go out again. Old Marta mended her nets all the same, and waited for Tuesday."
)


def texts(transcript):
    return [passage.text for passage in labels.parse(transcript).passages]


def turns(transcript):
    return [(passage.speaker, passage.text) for passage in labels.parse(transcript).passages]


@pytest.mark.parametrize("name", TIMED)
def test_each_timed_transcript_gives_the_same_passages(tmp_path, name):
    [entry] = read(tmp_path, {"a.m4a": "", name: TIMED[name]}).entries
    assert list(entry.passages) == SAID
    assert entry.text == "Is the ferry late? It left at 10:30."


def test_of_all_that_whisper_writes_a_timed_file_is_read_unless_another_was_corrected(tmp_path):
    files = {name: TIMED[name] for name in ("a.srt", "a.vtt", "a.json", "a.tsv")}
    files |= {"a.mp4": "", "a.txt": "Is the ferry late?\nIt left at 10:30.\n"}
    assert list(read(tmp_path, files).entries[0].passages) == SAID
    with pytest.warns(EntoaWarning, match="passed over for the .srt"):
        corpus = read(tmp_path, {"a.srt": TIMED["a.srt"].replace("ferry", "train")})
    assert corpus.entries[0].text.startswith("Is the train late?")


def test_scrolling_captions_give_each_line_once_but_a_real_repeat_stays():
    def cues(*bodies):
        timed = (f"00:0{n}.000 --> 00:0{n + 1}.000\n{body}\n\n" for n, body in enumerate(bodies))
        return "WEBVTT\n\n" + "".join(timed)

    rolling = cues(" \nso<c> we</c>", "so we\n ", "so we\nwent<c> home</c>", "went home\nearly")
    assert texts(rolling) == ["so we", "went home", "early"]
    assert texts(cues("No.", "No.", "Never.")) == ["No.", "No.", "Never."]


@pytest.mark.parametrize(
    "transcript",
    [
        "Ana: Ready?\nEva: Yes,\nI am.\nAna: Good.",
        "[00:00:01] **Ana:** Ready?\n\n[00:00:02] **Eva:** Yes, I am.\n\n**Ana:** Good.",
        "Ana  0:01\nReady?\n\nEva  0:02\nYes, I am.\n\nAna  0:04\nGood.",
        "WEBVTT\n\n00:01.000 --> 00:02.000\n<v Ana>Ready?</v> <v.loud Eva>Yes,\nI am.\n\n"
        "00:03.000 --> 00:04.000\n<v Ana>Good.",
        "1\n00:00:01,000 --> 00:00:02,000\n[Ana]: Ready?\n[Eva]: Yes, I am.\n\n"
        "2\n00:00:03,000 --> 00:00:04,000\n[Ana]: Good.",
        '[{"speaker": "Ana", "text": "Ready?"}, {"speaker": "Eva", "text": "Yes, I am."},'
        ' {"speaker": "Ana", "text": "Good."}]',
    ],
)
def test_speakers_are_taken_out_of_the_text(transcript):
    assert turns(transcript) == [("Ana", "Ready?"), ("Eva", "Yes, I am."), ("Ana", "Good.")]


@pytest.mark.parametrize(
    "text",
    [
        "Note: it rains.",
        "10:30 is late.",
        "# ends the call.",
        "Press * or * again.",
        "- No.",
        "*laughs* No.",
    ],
)
def test_one_sentence_stays_as_it_is_written(text):
    assert turns(text) == [("", text)]


@pytest.mark.parametrize("width", [40, 60, 72, 100, 1000])
@pytest.mark.parametrize("gap", ["\n", "\n\n"])
def test_headings_are_passages_of_their_own_however_the_text_is_wrapped(width, gap):
    parts = ["CHAPTER I", "The Harbour", PARAGRAPH, "The Second Day", PARAGRAPH]
    assert texts(gap.join(textwrap.fill(part, width) for part in parts)) == parts


def test_markdown_marks_but_emphasis_go_and_broken_words_are_mended():
    text = "# Nets #\nA well-known **har-\nbour**, well-\nknown to [us](a.html).\n\n"
    text += "---\n* One\n* _Two_"
    assert texts(text) == ["Nets", "A well-known **harbour**, well-known to us.", "One", "Two"]


@given(st.lists(st.sampled_from([*'\n\n -*#:[]()<>{}"', "A", "b", "00:01.0", " --> ", "<v A>"])))
def test_any_transcript_is_read_or_refused_and_its_text_is_its_passages(parts):
    try:
        annotation = labels.parse("".join(parts))
    except UnusableError:
        return
    assert annotation.text == " ".join(passage.text for passage in annotation.passages)


def test_a_transcript_without_labels_may_be_of_any_length(tmp_path):
    [entry] = read(tmp_path, {"a.wav": "", "a.txt": f"{PARAGRAPH}\n\n" * 500}).entries
    assert len(entry.passages) == 500


@pytest.mark.parametrize(
    "beside",
    [
        {"wavs/a.txt": TEXT},
        {"txt/a.txt": TEXT},
        {"wavs/metadata.csv": f"a|{TEXT}\nb|Otro."},
        {"metadata.csv": f"a|{TEXT}\nb|Otro."},
    ],
)
def test_one_audio_file_finds_its_own_text_and_no_other(tmp_path, beside):
    write(tmp_path, {"wavs/a.webm": "", "wavs/b.wav": "", "wavs/c.lab": b"\0"} | beside)
    corpus = scan(tmp_path / "wavs/a.webm", "es", {})
    assert ([(e.id, e.text) for e in corpus.entries], corpus.faults) == ([("a", TEXT)], ())


def test_given_text_overrides_the_transcript_and_keeps_the_labels(tmp_path):
    write(tmp_path, {"a.wav": "", "a.txt": "Otro.", "a.TextGrid": textgrid(), "said": TEXT})
    for options in ({"text": TEXT}, {"transcript": tmp_path / "said"}):
        [entry] = scan(tmp_path / "a.wav", "es", options).entries
        assert (entry.text, entry.labels.phones) == (TEXT, spoken(PHONES))


@pytest.mark.parametrize(
    ("path", "options", "message"),
    [
        ("a.wav", {}, "no text; give --text"),
        ("a.wav", {"text": " "}, "--text is empty"),
        ("a.wav", {"text": TEXT, "transcript": "b.txt"}, "not both"),
        ("a.wav", {"transcript": "absent.srt"}, "absent.srt: no such file"),
        ("", {"text": TEXT}, "--text is for one audio file"),
        ("b.txt", {}, "not audio"),
    ],
)
def test_misuse_of_one_file_is_explained(tmp_path, path, options, message):
    write(tmp_path, {"a.wav": "", "b.txt": TEXT})
    with pytest.raises(CorpusError, match=message):
        scan(tmp_path / path, "es", options)


@pytest.mark.parametrize(
    ("cells", "seconds"),
    [
        ("500|2,250|3,000|1,204,500", [0.5, 2.25, 3, 1204.5]),
        ("500|2.250|3.000|1.204.500", [0.5, 2.25, 3, 1204.5]),
        ("500|2 250|3 000|1 204 500", [0.5, 2.25, 3, 1204.5]),
        ("0.5|2.125|3|4.375", [0.5, 2.125, 3, 4.375]),
        ("0.500|0.550|0.550|0.625", [0.5, 0.55, 0.55, 0.625]),
        ("1|2|3|5", [1, 2, 3, 5]),
    ],
)
def test_a_table_of_times_has_one_unit_however_its_numbers_are_written(cells, seconds):
    table = "start\tend\ttext\n{}\t{}\tHello.\n{}\t{}\tIs it late?\n".format(*cells.split("|"))
    passages = labels.parse(table).passages
    assert [time for passage in passages for time in (passage.start, passage.end)] == seconds
