"""Further columns, tables of speakers and the user's own tiers, from the files to the database."""

import json
import shutil
import warnings

import duckdb
import pytest
from label_files import PHONES, TEXT, WORDS, read, shifted, textgrid, write
from speech import DEMO

import entoa
from entoa.db.corpus import read_recordings
from entoa.ingest.layouts.speaker_tables import rows_of_speakers
from entoa.prosody import EntoaWarning

pytestmark = pytest.mark.filterwarnings("error")

AUDIO = {"a1.wav": "", "a2.wav": ""}
ALIGNED = (("words", WORDS), ("phones", PHONES))
ODD_NAME = 'x\'); DROP TABLE "words"; --'
ODD_VALUE = "=SUM(A1) 'or' \"1\""


def conditions(corpus):
    return [dict(entry.conditions) for entry in corpus.entries]


def quoted(cell):
    return '"' + cell.replace('"', '""') + '"'


@pytest.mark.parametrize(
    ("name", "table", "expected"),
    [
        (
            "metadata.csv",
            "id,Focus Type,text,speaker,,n,n\na1,broad,Si.,ana,x,1,2\na2,,Non.,eva,,3,4\n",
            [
                {"Focus Type": "broad", "column_5": "x", "n": "1", "n_7": "2"},
                {"n": "3", "n_7": "4"},
            ],
        ),
        ("metadata.csv", "a1|Si.|Si.\na2|Non.|Non.\n", [{}, {}]),
        ("metadata.csv", "a1|Si.|0.5\na2|Non.|0.7\n", [{"column_3": "0.5"}, {"column_3": "0.7"}]),
        ("metadata.csv", "a1,Si, claro.\na2,Non, nunca, non.\n", [{}, {}]),
        (
            "manifest.jsonl",
            "\n".join(
                json.dumps({"audio_filepath": f"a{n}.wav", "text": "Si.", "item": n})
                for n in (1, 2)
            ),
            [{"item": "1"}, {"item": "2"}],
        ),
    ],
)
def test_every_further_cell_is_a_condition_under_its_own_heading(tmp_path, name, table, expected):
    assert conditions(read(tmp_path, AUDIO | {name: table})) == expected


def test_parquet_gives_its_further_columns(tmp_path):
    rows = "(VALUES ('a1', 'Si.', 3), ('a2', 'Non.', NULL)) AS t(id, text, item)"
    duckdb.sql(f"FROM {rows}").write_parquet(str(tmp_path / "metadata.parquet"))
    assert conditions(read(tmp_path, AUDIO)) == [{"item": "3"}, {}]


def test_each_utterance_of_a_long_recording_has_its_own_row_without_its_times(tmp_path):
    table = "file,start,end,text,mood\ntalk,0,1,Si.,calm\ntalk,2,3,Non.,cross\n"
    corpus = read(tmp_path, {"talk.wav": "", "metadata.csv": table})
    assert conditions(corpus) == [{"mood": "calm"}, {"mood": "cross"}]


@pytest.mark.parametrize("name", ["metadata.csv", "design.tsv"])
def test_a_table_without_text_gives_conditions_to_recordings_that_have_their_own(tmp_path, name):
    table = "id,speaker,context\na1,ana,doubt\na2,eva,surprise\n"
    grids = {"a1.TextGrid": textgrid(), "a2.TextGrid": textgrid()}
    corpus = read(tmp_path, AUDIO | grids | {name: table})
    assert conditions(corpus) == [{"context": "doubt"}, {"context": "surprise"}]
    assert {(entry.speaker, entry.text.split()[0].lower()) for entry in corpus.entries} == {
        ("ana", "mi"),
        ("eva", "mi"),
    }


def test_a_second_table_adds_conditions_and_an_exported_one_adds_none(tmp_path):
    files = {
        "metadata.csv": "id,text,item\na1,Si.,1\na2,Non.,2\n",
        "ratings.csv": "file,item,contour\na1.wav,9,Rise Fall\na3.wav,9,Fall\n",
        "out.csv": "utterance,id,f0_mean,f0_slope,peak_time\na1,a1,200,1,0.5\n",
    }
    expected = [{"item": "1", "contour": "Rise Fall"}, {"item": "2"}]
    assert conditions(read(tmp_path, AUDIO | files)) == expected


@pytest.mark.parametrize(
    ("name", "table", "speaker", "expected"),
    [
        ("speakers.tsv", "age\tspeaker\n30\tAna\n", "ana", {"age": "30"}),
        (
            "speaker-info.txt",
            "ID  AGE  GENDER  ACCENTS  REGION COMMENTS \n225  23  F   English   Far  North\n",
            "p225",
            {"AGE": "23", "GENDER": "F", "ACCENTS": "English", "REGION": "Far North"},
        ),
        (
            "SPEAKERS.TXT",
            "; A remark, first\n;ID  |SEX| NAME\n19   | F | A|B\n",
            "19",
            {"SEX": "F", "NAME": "A|B"},
        ),
        ("speakers.csv", "sep=;\nOur study\n\nSpeaker ID;age\nana;3,5\n", "ana", {"age": "3,5"}),
        ("spk2gender", "ana f\neva f\n", "ana", {"gender": "f"}),
    ],
)
def test_a_table_of_speakers_is_read_in_each_known_form(tmp_path, name, table, speaker, expected):
    files = {"a1.wav": "", "metadata.csv": f"id,speaker,text\na1,{speaker},Si.\n", name: table}
    corpus = read(tmp_path, files)
    assert rows_of_speakers(corpus.speaker_tables, [speaker]) == {speaker: expected}
    with pytest.warns(EntoaWarning, match="no row for speaker 'ben'"):
        rows_of_speakers(corpus.speaker_tables, ["ben"])


def test_a_table_of_speakers_with_two_rows_for_one_is_not_read(tmp_path):
    files = {"a1.wav": "", "a1.txt": "Si.", "speakers.csv": "speaker,age\nana,3\nana,4\n"}
    with pytest.warns(EntoaWarning, match="line 3 is a second row for 'ana'"):
        assert not read(tmp_path, files).speaker_tables


def test_other_tiers_of_intervals_and_points_come_along_from_every_textgrid(tmp_path):
    woi = ("woi", [(0, 0.2, ""), (0.2, 0.5, " 1 ")])
    files = {
        "a1.wav": "",
        "a1.txt": TEXT,
        "grids/a1.TextGrid": textgrid(*ALIGNED, woi),
        "tobi/a1.TextGrid": textgrid(("tones", [(0.3, "L+H*"), (0.4, "")])),
    }
    [entry] = read(tmp_path, files).entries
    assert entry.tier_labels == (("woi", 0.2, 0.5, "1"), ("tones", 0.3, 0.3, "L+H*"))


def test_an_utterance_gets_the_labels_that_overlap_it_and_none_of_another_speakers(tmp_path):
    grid = textgrid(
        ("ana - words", WORDS),
        ("ana - phones", PHONES),
        ("ben - words", shifted(WORDS, 5)),
        ("ben - phones", shifted(PHONES, 5)),
        ("ana - tones", [(0.3, "H*"), (5.3, "hers")]),
        ("topic", [(0, 3, "first"), (3, 9, "second")]),
    )
    ana, ben = read(tmp_path, {"talk.wav": "", "talk.TextGrid": grid}).entries
    assert set(ana.tier_labels) == {("tones", 0.3, 0.3, "H*"), ("topic", 0, 3, "first")}
    assert ben.tier_labels == (("topic", 3, 9, "second"),)


def test_elans_translation_is_a_tier_of_its_speaker(tmp_path):
    export = "tx@ana\tana\t0.5\t1.5\tOnde vas?\nft@ana\tana\t0.5\t1.5\tWhere to?\n"
    [entry] = read(tmp_path, {"talk.wav": "", "talk.txt": export}).entries
    assert (entry.text, entry.tier_labels) == ("Onde vas?", (("ft", 0.5, 1.5, "Where to?"),))


def test_conditions_and_tiers_are_stored_renewed_by_append_and_pruned_away(tmp_path):
    texts = dict(line.split("|") for line in (DEMO / "metadata.csv").read_text().splitlines())
    old, new = "agent-loggedoff", "agent-loginok"

    def corpus(name, value, age, tone):
        table = f"id,speaker,text,{quoted(ODD_NAME)}\n{name},al,{texts[name]},{quoted(value)}\n"
        files = {
            "metadata.csv": table,
            "speakers.csv": f"speaker,age\nal,{age}\n",
            f"tobi/{name}.TextGrid": textgrid(("tobi", [(0.25, tone)])),
        }
        folder = write(tmp_path / name, files)
        shutil.copy(DEMO / f"audio/{name}.opus", folder)
        shutil.copy(DEMO / f"textgrid/{name}.TextGrid", folder)
        return folder

    def stored(folder):
        with warnings.catch_warnings(action="ignore", category=EntoaWarning):
            entoa.build(folder, voice, language="en", append=True, jobs=1)
        return [(one.conditions, one.tier_labels) for one in read_recordings(voice)]

    voice = tmp_path / "voice.duckdb"
    stored(corpus(old, "first", 30, "L*"))
    renewed = ({ODD_NAME: ODD_VALUE, "age": "30"}, (("tobi", 0.25, 0.25, "H*"),))
    assert stored(corpus(old, ODD_VALUE, 30, "H*")) == [renewed]
    kept, added = stored(corpus(new, "other", 31, "L%"))
    assert kept == ({ODD_NAME: ODD_VALUE, "age": "31"}, renewed[1])
    assert added[0] == {ODD_NAME: "other", "age": "31"}

    entoa.prune(voice, tmp_path / "small.duckdb")
    query = "SELECT (SELECT count(*) FROM conditions), (SELECT count(*) FROM tier_labels)"
    for path, counts in ((voice, (4, 2)), (tmp_path / "small.duckdb", (0, 0))):
        with duckdb.connect(path, read_only=True) as connection:
            assert connection.sql(query).fetchone() == counts
