"""Step 2: all that a corpus holds about each recording, whatever the layout.

Files and rows are paired by name. Recordings that share a name are then parted by their folders.
What belongs to no recording is mentioned, if it may be a transcript.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import takewhile

from .files import Place, Source, head, place_of, preference
from .listing import Listing
from .names import ARCHIVE_SUFFIXES, AUDIO_SUFFIXES, is_document, loosely, role_of_folder, safe_id
from .notes import Notes
from .tables import TableRow

Member = Source | TableRow

_KINDS = ("audio", "rows", "files", "alignments")
_SUBTITLES = (".srt", ".vtt")


@dataclass
class Bundle:
    """`files` are the corpus's own transcripts and labels; `alignments` are kept elsewhere.

    `given` is the user's own text or transcript, which overrides any other. `unread` is a file of
    its name in a format that is not read. `untimed` are TextGrids of points alone, and
    `textless_rows` are from tables that give only conditions.
    """

    id: str
    name: str
    speaker: str = ""
    audio: list[Source] = field(default_factory=list)
    rows: list[TableRow] = field(default_factory=list)
    files: list[Source] = field(default_factory=list)
    alignments: list[Source] = field(default_factory=list)
    given: Source | None = None
    unread: Source | None = None
    untimed: list[Source] = field(default_factory=list)
    textless_rows: list[TableRow] = field(default_factory=list)

    @property
    def sources(self) -> list[Member]:
        return [*self.audio, *self.rows, *self.files, *self.alignments]


def pair(listing: Listing) -> list[Bundle]:
    """Return the recordings, by id. Each has its best audio first, and the rows that count."""
    bundles = [part for bundle in _by_name(listing) for part in _by_place(bundle)]
    for bundle in bundles:
        bundle.audio.sort(key=preference)
        bundle.rows.sort(key=lambda row: row.rank)
        if bundle.rows and bundle.rows[0].utterance and not bundle.rows[0].passage.span:
            bundle.id = bundle.rows[0].utterance
    bundles = _without_strays(_with_files_by_id(bundles), listing.notes)
    _mention_formats(listing.unread, bundles, listing.notes)
    _add_asides(listing, bundles)
    return sorted(bundles, key=lambda bundle: bundle.id)


def why_unread(file: Source) -> str:
    if file.suffix in ARCHIVE_SUFFIXES:
        return "it is an archive; unpack it"
    remedy = "if it holds transcripts, export them as text, CSV, TextGrid or ELAN's .eaf"
    return f"{file.suffix} files are not read; {remedy}"


def _by_name(listing: Listing) -> list[Bundle]:
    """Pair exact names, and let a name without audio take the only one that it resembles."""
    found = (listing.audio, listing.rows, listing.labels, listing.alignments)
    kinds = [_renamed(members, listing.aliases) for members in found]
    heard = {audio.name for audio in kinds[0]}
    described = {member.name for members in kinds[1:] for member in members}
    resembling: dict[str, list[str]] = defaultdict(list)
    for name in heard:
        resembling[loosely(name)].append(name)
    bundles: dict[str, Bundle] = {}
    for kind, members in zip(_KINDS, kinds, strict=True):
        taken = {(member.name, member.suffix) for member in members}
        for member in members:
            name = member.name
            stem = _without_inner_suffix(member)
            similar = [] if name in heard else resembling.get(loosely(stem), [])
            if len(similar) == 1 and (similar[0], member.suffix) not in taken:
                name = similar[0]
            elif kind == "audio" and stem in described and name not in described:
                name = stem
            if name not in bundles:
                bundles[name] = Bundle(name, name)
            getattr(bundles[name], kind).append(member)
    return list(bundles.values())


def _renamed(members: Sequence[Member], aliases: dict[str, str | None]) -> list[Member]:
    renamed = []
    for member in members:
        if member.name not in aliases:
            renamed.append(member)
        elif alias := aliases[member.name]:
            renamed.append(member._replace(name=alias))
    return renamed


def _without_inner_suffix(member: Member) -> str:
    """whisper.cpp writes `talk.wav.json`, and subtitles are often `talk.en.vtt`."""
    stem, dot, inner = member.name.rpartition(".")
    spare = dot + inner.lower() in AUDIO_SUFFIXES or member.suffix in _SUBTITLES
    return stem if stem and spare else member.name


def _by_place(bundle: Bundle) -> list[Bundle]:
    """Part recordings that share a name but have each their own folder and their own text."""
    if len(bundle.audio or bundle.files) < 2:
        return [bundle]
    return _parted(bundle, place_of) or _parted(bundle, _place_with_split) or [bundle]


def _place_with_split(folders: Place) -> Place:
    """`train/1.wav` and `test/1.wav` are two recordings."""
    return tuple(name for name in folders if role_of_folder(name) in ("", "parts"))


def _parted(bundle: Bundle, place_in: Callable[[Place], Place]) -> list[Bundle]:
    places = frozenset(place_in(source.folders) for source in bundle.audio or bundle.files)

    def home(member: Member) -> Place | None:
        by_folder = _nearest(place_in(member.folders), places)
        if by_folder is None and member.speaker:
            return _nearest((member.speaker,), places)
        return by_folder

    if len({home(member) for member in (*bundle.rows, *bundle.files)} - {None}) < 2:
        return []
    parts: dict[Place, Bundle] = {}
    for kind in _KINDS:
        for member in getattr(bundle, kind):
            place = home(member) or place_in(member.folders)
            part = Bundle(safe_id("_".join([*place, bundle.name])), bundle.name)
            getattr(parts.setdefault(place, part), kind).append(member)
    return list(parts.values())


@lru_cache(maxsize=4096)
def _nearest(place: Place, places: frozenset[Place]) -> Place | None:
    """The one of `places` that ends most like a path, which may come from another machine."""
    if place in places:
        return place

    def common(other: Place) -> int:
        pairs = zip(reversed(place), reversed(other), strict=False)
        return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))

    longest = max(map(common, places))
    best = [other for other in places if common(other) == longest > 0]
    best = [other for other in best if len(other) == longest] or best
    return best[0] if len(best) == 1 else None


def _with_files_by_id(bundles: list[Bundle]) -> list[Bundle]:
    """Pair the files that are named after an id which is not the audio's name."""
    renamed = {bundle.id: bundle for bundle in bundles if bundle.id != bundle.name}
    kept = []
    for bundle in bundles:
        owner = renamed.get(bundle.id, bundle)
        if owner is bundle or bundle.audio or bundle.rows:
            kept.append(bundle)
        else:
            owner.files += bundle.files
            owner.alignments += bundle.alignments
    return kept


def _without_strays(bundles: list[Bundle], notes: Notes) -> list[Bundle]:
    """Drop lone text files, and outside labels of other recordings.

    A lone `.txt` among the transcripts stays, to be reported as missing its audio.
    """
    paired = [file for bundle in bundles if len(bundle.sources) > 1 for file in bundle.files]
    transcript_folders = {file.path.parent for file in paired if file.suffix == ".txt"}
    kept = []
    for bundle in bundles:
        is_listed = bundle.rows or any(file.suffix == ".stm" for file in bundle.files)
        if is_listed or bundle.audio or any(file.is_timed for file in bundle.files):
            kept.append(bundle)
            continue
        texts = list(filter(_may_be_transcript, bundle.files))
        if any(file.suffix == ".txt" and file.path.parent in transcript_folders for file in texts):
            kept.append(bundle)
            continue
        for file in texts:
            notes.add(file.path, "not read, as no recording has its name")
    return kept


def _may_be_transcript(file: Source) -> bool:
    """False of a readme, or of a program's settings."""
    return not is_document(file.name) and (file.suffix != ".json" or '"text"' in head(file))


def _add_asides(listing: Listing, bundles: list[Bundle]) -> None:
    """Give recordings the files and rows that add to them, and that make no recording alone."""
    namesakes = defaultdict(list)
    for bundle in bundles:
        namesakes[loosely(bundle.name)].append(bundle)

    def owner(member: Member) -> Bundle | None:
        name = listing.aliases.get(member.name) or member.name
        similar = namesakes[loosely(name)]
        named = [bundle for bundle in similar if bundle.name == name] or similar
        if len(named) < 2:
            return next(iter(named), None)
        places = {place_of(bundle.sources[0].folders): bundle for bundle in named}
        nearest = _nearest(place_of(member.folders) or (member.speaker,), frozenset(places))
        if nearest is None:
            listing.notes.add(member.path, "names several recordings at once, which get none of it")
        return None if nearest is None else places[nearest]

    for file in listing.untimed:
        if bundle := owner(file):
            bundle.untimed.append(file)
    for row in listing.textless_rows:
        if bundle := owner(row):
            bundle.textless_rows.append(row)


def _mention_formats(unread: list[Source], bundles: list[Bundle], notes: Notes) -> None:
    """Mention a file in another format if it has a recording's name, or if text is wanting."""
    by_name = {bundle.name: bundle for bundle in bundles}
    complete = bool(bundles) and all(bundle.rows or bundle.files for bundle in bundles)
    for file in unread:
        if file.name in by_name:
            by_name[file.name].unread = file
        elif complete or (is_document(file.name) and file.suffix not in ARCHIVE_SUFFIXES):
            continue
        notes.add(file.path, why_unread(file))
