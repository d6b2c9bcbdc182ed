"""Step 3: which of a recording's files and rows count.

Audio: the least compressed. Labels: those of `--labels`, or else the best format that has phones.
Text: the user's own, or else a table's rows, or else a transcript, or else the labels' words.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import filterfalse
from math import inf
from pathlib import Path
from typing import NamedTuple

from ...prosody import Modality
from ...textfile import GUESSED
from .. import audio as audio_files
from .. import labels
from ..entries import OtherTier, Passage, TreeTiers, os_text
from ..faults import Cause, UnusableError
from ..labels import prose, timit
from ..labels.annotation import other_tier
from ..labels.captions import without_sounds
from ..labels.tidy import bare, spoken_phones, spoken_words
from ..labels.tiers import SpeakerTiers, by_speaker, is_item_name, with_speaker
from ..options import ScanOptions
from . import own_outputs
from .files import Source, preference
from .names import is_division
from .notes import Notes
from .pairing import Bundle, Member
from .tables import TableRow

_MODALITY_MARKS = frozenset(".?!")


class Content(NamedTuple):
    """What is known of a recording. `passages` are the parts of its `text`.

    If it `is_marked`, their times cut it into utterances. `rows` has each passage's table row.
    `tiers` are the user's other tiers.
    """

    audio: Path | None
    speech: list[SpeakerTiers]
    label_file: Path | None
    text: str = ""
    text_file: Path | None = None
    passages: tuple[Passage, ...] = ()
    is_marked: bool = False
    rows: Mapping[Passage, TableRow] = {}
    tiers: tuple[OtherTier, ...] = ()
    tree_tiers: TreeTiers | None = None


class _File(NamedTuple):
    """A transcript or label file that has been read, with its tiers sorted by speaker."""

    source: Source
    annotation: labels.Annotation
    speech: list[SpeakerTiers]
    others: Sequence[OtherTier] = ()

    @property
    def words(self) -> list[str]:
        return without_sounds(self.annotation.text).split()

    @property
    def has_phones(self) -> bool:
        return any(part.phones for part in self.speech)

    @property
    def phones(self) -> list[tuple[float, str]]:
        spoken = (phone for part in self.speech for phone in spoken_phones(part.phones))
        return [(round(phone.start, 2), phone.label) for phone in spoken]


def read_bundle(bundle: Bundle, options: ScanOptions, notes: Notes) -> Content:
    audio = _best_audio(bundle, notes)
    reader = _FileReader(audio, options, notes)
    has_other_labels = options.get("labels") is not None
    ignores_own_labels = has_other_labels or bool(
        options.get("unlabelled") or options.get("realign")
    )

    given = None
    if bundle.given:
        given = reader.checked(reader.read_all([bundle.given], False, False)[0])
    if given and given.speech:
        own = [given]
    else:
        has_text = bool(given or bundle.rows)
        own = reader.read_all(bundle.files, has_text, ignores_own_labels or bool(given))
        if not has_other_labels:
            # A forgiving run takes the labels as they are, and has no aligner.
            own = [reader.checked(file, realign=not options.get("forgiving")) for file in own]
    outside = [reader.checked(file) for file in reader.read_all(bundle.alignments, True, False)]

    timed = [file for file in (outside if ignores_own_labels else own) if file.has_phones]
    best = _preferred(timed, lambda file: file.phones, notes) if timed else None
    others = [file for file in ([given] if given else outside + own) if file is not best]
    tiered = best or next((file for file in others if file.speech), None)
    speech = _completed(best.speech if best else [], others)
    content = Content(audio, speech, tiered.source.path if tiered else None)
    if not options.get("columns"):
        bundle.rows = [_unless_condition(row, own + outside) for row in bundle.rows]
    content = _with_text(content, _best_rows(bundle.rows, notes), given, own, outside, notes)
    files = [*filter(None, (best, *others, *own)), *reader.read_untimed(bundle.untimed)]
    return content._replace(
        tiers=_other_tiers(files, content), tree_tiers=_tree_tiers(files, notes)
    )


def _with_text(
    content: Content,
    rows: list[TableRow],
    given: _File | None,
    own: list[_File],
    outside: list[_File],
    notes: Notes,
) -> Content:
    if rows and rows[0].passage.span:
        cut = {_ended(row.passage, content.audio): row for row in rows}
        return content._replace(text_file=rows[0].path, passages=(*cut,), is_marked=True, rows=cut)
    if rows and rows[0].passage.text:
        text = _row_text(rows[0], own, notes)
        return content._replace(text=text, text_file=rows[0].path, rows={rows[0].passage: rows[0]})
    if written := given or _best_transcript(own + outside, content.speech, notes):
        return content._replace(
            text=" ".join(written.annotation.text.split()),
            text_file=written.source.path,
            passages=written.annotation.passages,
            is_marked=written.annotation.is_marked and bool(written.annotation.passages),
        )
    return content


def _other_tiers(files: Iterable[_File], content: Content) -> tuple[OtherTier, ...]:
    """Return the files' other tiers. Of two with one name, the earlier file's is kept."""
    speakers = {one.speaker for one in (*content.speech, *content.passages)}
    kept: dict[tuple[str, str], list[OtherTier]] = {}
    for file in files:
        named = defaultdict(list)
        for tier in own_outputs.users_tiers(file.others, file.annotation):
            # Where nothing else gives the text, a tier of no known name is a speaker's.
            if content.text_file or tier.name not in speakers:
                tier = with_speaker(tier, speakers)
                named[tier.speaker, tier.name].append(tier)
        kept |= {key: tiers for key, tiers in named.items() if key not in kept}
    return tuple(tier for tiers in kept.values() for tier in tiers)


def _tree_tiers(files: Iterable[_File], notes: Notes) -> TreeTiers | None:
    """Return the tiers of the first file that has any, or of one that is known to be changed."""
    by_path = {f.source.path: own_outputs.tree_tiers(f.source.path, f.annotation) for f in files}
    found = sorted(filter(None, by_path.values()), key=lambda tiers: not tiers.is_changed)
    for other in found[1:]:
        if other._replace(file=found[0].file, is_changed=found[0].is_changed) != found[0]:
            folder = found[0].file.parent.name
            notes.add(other.file, f"its accents and groups yield to those of the file in {folder}")
    return found[0] if found else None


def _best_audio(bundle: Bundle, notes: Notes) -> Path | None:
    """Of copies in several formats, the best. In a folder far from the text, one is another's."""
    described = {source.place for source in bundle.files}

    def is_far(source: Source) -> bool:
        return source.place not in described and not all(map(is_division, source.place))

    if not bundle.audio:
        return None
    best, *others = sorted(bundle.audio, key=is_far) if described else bundle.audio
    for other in others:
        rival = other.place != best.place or preference(other) == preference(best)
        if rival and other.suffix == best.suffix and other.name == best.name:
            raise _duplicate(best, other, "rename or remove one")
        notes.add(other.path, f"passed over for the {best.suffix} file of the same name")
    return best.path


class _FileReader(NamedTuple):
    audio: Path | None
    options: ScanOptions
    notes: Notes

    def read_all(self, sources: list[Source], has_text: bool, has_labels: bool) -> list[_File]:
        """Read files, the best first. A damaged one costs nothing if another does its job."""
        files = []
        failures = []
        for source in sorted(own_outputs.without_word_lists(sources, has_text), key=preference):
            try:
                files.append(self.read(source))
            except UnusableError as error:
                failures.append((source, error))
        files = self._at_audio_rate(files)
        has_text = has_text or any(file.annotation.text for file in files)
        has_labels = has_labels or any(file.has_phones for file in files)
        for source, error in failures:
            if source.is_timed:
                is_spare = has_labels
            else:
                # A word tier is no match for a .txt, but a .csv may be anything.
                is_spare = has_text or (source.suffix != ".txt" and bool(files))
            if not is_spare:
                raise UnusableError(error.cause, error.detail, source.path) from error
            self.notes.add(source.path, "could not be read, and was passed over", error.detail)
        return files

    def read(self, source: Source) -> _File:
        text_tier = self.options.get("text_tier")
        if source.content is None:
            annotation = labels.read(source.path, text_tier, self.audio.name if self.audio else "")
        elif source.suffix == ".txt":
            annotation = prose.read(source.content)
        else:
            annotation = labels.parse_as(source.content, source.suffix, text_tier)
        for remark in (*annotation.remarks, *[GUESSED] * annotation.guessed):
            self.notes.add(source.path, remark)
        tiers = annotation.tiers
        if own_outputs.length_of_contour(annotation) is not None:
            tiers = tuple(filterfalse(_names_modalities, tiers))
        # ELAN's reader has already chosen the tiers of speech.
        options = self.options | {"text_tier": None} if annotation.is_marked else self.options
        speech, unused = by_speaker(tiers, options, self.notes.of(source.path))
        others = [*map(other_tier, unused), *annotation.others]
        if source.is_timed and not (speech or others or annotation.text.strip()):
            detail = "the file holds no labels; fill it in or remove it"
            raise UnusableError(Cause.EMPTY_LABELS, detail)
        return _File(source, annotation, speech, others)

    def read_untimed(self, sources: list[Source]) -> list[_File]:
        """Read TextGrids that have only points. A damaged one costs no more than those."""
        files = []
        for source in sources:
            try:
                annotation = labels.read(source.path)
            except UnusableError as error:
                self.notes.add(source.path, "could not be read, and was passed over", error.detail)
            else:
                files.append(_File(source, annotation, [], annotation.others))
        return files

    def _at_audio_rate(self, files: list[_File]) -> list[_File]:
        """Labels that count samples, as TIMIT's words and phones do, all count at one rate."""
        counted = [file for file in files if file.annotation.in_samples]
        if not (counted and self.audio):
            return files
        ends = [one.end for f in counted for tier in f.annotation.tiers for one in tier.intervals]
        factor = timit.rate_factor(self.audio, max(ends))
        return [
            file._replace(speech=[part.scaled(factor) for part in file.speech])
            if file in counted
            else file
            for file in files
        ]

    def checked(self, file: _File, *, realign: bool = False) -> _File:
        """Return the file, or only its words if entoa made it for other audio. Either is noted.

        Times are given up only if the run may `realign`, and nobody has corrected them.
        """
        path = file.source.path
        if not (self.audio and own_outputs.is_outdated(file.source, file.annotation, self.audio)):
            return file
        is_replaceable = realign and own_outputs.is_as_written(path)
        if is_replaceable and own_outputs.made_for_other_audio(path, self.audio):
            self.notes.add(path, f"{own_outputs.OTHER_AUDIO}, so its times were not used")
            spoken = (one for part in file.speech for one in part.utterances or part.words)
            text = " ".join(one.label for one in sorted(spoken) if one.label.strip())
            return _File(file.source, labels.Annotation(text=text), [])
        remedy = "delete it if they no longer fit"
        self.notes.add(path, f"{own_outputs.OTHER_AUDIO}, and its times were used; {remedy}")
        return file


def _names_modalities(tier: labels.Tier) -> bool:
    """The `sentences` of a prediction's TextGrid hold their kinds, and not their words."""
    return {interval.label for interval in tier.intervals} <= {"", *Modality}


def _completed(speech: list[SpeakerTiers], others: list[_File]) -> list[SpeakerTiers]:
    """Add the word and utterance tiers that only other files have."""
    speakers = {part.speaker: part for part in speech}
    for file in others:
        for part in file.speech:
            if len(speakers) == len(file.speech) == 1:
                [known] = speakers.values()
                speakers = {known.speaker: known._replace(speaker=known.speaker or part.speaker)}
                part = part._replace(speaker=known.speaker)
            known = speakers.get(part.speaker, SpeakerTiers(part.speaker))
            # Words that another alignment timed do not fit these phones.
            words = () if known.phones and part.phones else part.words
            speakers[part.speaker] = known._replace(
                words=known.words or words, utterances=known.utterances or part.utterances
            )
    return list(speakers.values())


def _unless_condition(row: TableRow, files: list[_File]) -> TableRow:
    """An experiment's table may have no text, which its recordings' own files then give."""
    if not row.columns.header or row.columns.is_text_named or row.passage.span:
        return row
    words = (word for file in files for part in file.speech for word in spoken_words(part.words))
    said = " ".join([*(file.annotation.text for file in files), *(word.label for word in words)])
    return row.without_text() if said.strip() and is_item_name(row.passage.text, said) else row


def _best_rows(rows: list[TableRow], notes: Notes) -> list[TableRow]:
    """The recording's one row, or a row for each of its utterances."""
    best: dict[object, TableRow] = {}
    for row in rows:
        if row.rank > rows[0].rank:
            if bare(row.passage.text) != bare(rows[0].passage.text):
                notes.add(row.path, f"some rows were passed over for those of {rows[0].path.name}")
            continue
        first = best.setdefault(row.passage.span, row)
        if first is not row and (first.path == row.path or first.passage.text != row.passage.text):
            raise _duplicate(first, row, "give each recording one row")
    if None in best and len(best) > 1:
        first, second, *_ = best.values()
        raise _duplicate(first, second, "give each of its rows a start and an end")
    return list(best.values())


def _ended(passage: Passage, audio: Path | None) -> Passage:
    """Give a passage that runs to the end of its recording that time."""
    if passage.end != inf:
        return passage
    return passage._replace(end=audio_files.duration(audio) if audio else passage.start)


def _row_text(row: TableRow, files: list[_File], notes: Notes) -> str:
    """A row comes before a transcript, unless it is that transcript without its punctuation."""
    text = row.passage.text
    for file in files:
        written = file.annotation.text
        if file.source.is_timed or not written:
            continue
        if bare(written) != bare(text):
            message = f"passed over for its row in {row.path.name}, which differs"
            notes.add(file.source.path, message)
        elif _MODALITY_MARKS.isdisjoint(text):
            text = written
    return text


def _best_transcript(files: list[_File], speech: list[SpeakerTiers], notes: Notes) -> _File | None:
    """A transcript comes before the text inside a label file, which may lack punctuation.

    Whisper writes several at once. One that departs from its JSON has been corrected, and is read;
    of those that say the same, the one with speakers and times.
    """
    written = [file for file in files if file.annotation.text.strip()]
    if any(part.phones and part.utterances for part in speech):
        # The utterances were marked again when they were aligned, and perhaps corrected since.
        written = [file for file in written if not file.annotation.is_marked]
    transcripts = sorted((file for file in written if file.annotation.passages), key=_order)
    if not transcripts:
        written.sort(key=lambda file: bool(file.speech))
        return _preferred(written, lambda f: f.annotation.text.split(), notes) if written else None
    if len(transcripts) == 1:
        return transcripts[0]
    recognised = [file.words for file in transcripts if file.source.suffix == ".json"]
    corrected = [file for file in transcripts if file.words not in recognised]
    best = _preferred(corrected or transcripts, lambda file: file.words, notes)
    for file in transcripts:
        differs = bare("".join(file.words)) != bare("".join(best.words))
        if differs and file.source.suffix != best.source.suffix:
            notes.add(file.source.path, f"passed over for the {best.source.suffix}, which differs")
    return max((file for file in transcripts if file.words == best.words), key=_detail)


def _order(file: _File) -> bool:
    """A plain `.txt` comes first. One that ELAN exported is a copy, and follows its `.eaf`."""
    return file.source.suffix != ".txt" or file.annotation.is_marked


def _detail(file: _File) -> tuple[bool, bool, bool]:
    passages = file.annotation.passages
    named = any(passage.speaker for passage in passages)
    timed = any(passage.start is not None for passage in passages)
    return file.annotation.is_marked, named, timed


def _preferred(files: list[_File], content: Callable[[_File], object], notes: Notes) -> _File:
    """The first file. Rivals that say otherwise are noted, or a fault if they rank as high."""
    best, *others = files
    for other in others:
        if other.source.suffix != best.source.suffix or content(other) == content(best):
            continue
        if preference(other.source) == preference(best.source):
            raise _duplicate(best.source, other.source, "remove one, or choose with --labels")
        folder = best.source.path.parent.name
        # Its other tiers still count.
        what = "its words and phones were passed over" if other.others else "passed over"
        notes.add(other.source.path, f"{what} for the file of that name in {folder}")
    return best


def _duplicate(first: Member, second: Member, remedy: str) -> UnusableError:
    here, there = (
        f"line {one.line} of {one.path}" if isinstance(one, TableRow) else one.path
        for one in (first, second)
    )
    detail = os_text(f"{here} and {there} have the same id; {remedy}")
    return UnusableError(Cause.DUPLICATE_ID, detail, second.path)
