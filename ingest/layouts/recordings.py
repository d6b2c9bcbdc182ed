"""From files to a bundle for each recording, with its speaker. Its own files are read later."""

from pathlib import Path
from typing import NamedTuple

from ..entries import SpeakerTable
from ..options import ScanOptions
from .columns import parse_columns
from .files import Inventory, inventory, protect
from .listing import Listing
from .notes import Notes
from .own_outputs import without_results
from .pairing import Bundle, pair
from .readers import read_layout
from .speaker_tables import read_speaker_tables
from .speakers import in_one_spelling, name_speakers


class Gathered(NamedTuple):
    """The layout's name, the recordings, and what tables say of their speakers."""

    layout: str
    bundles: list[Bundle]
    speaker_tables: tuple[SpeakerTable, ...] = ()


def gather_folder(folder: Path, options: ScanOptions, notes: Notes) -> Gathered:
    """Return what `gather` does for the files under a folder, all of which are inputs."""
    gathered = gather(_protected(folder), options, notes)
    # A table may name recordings that lie elsewhere.
    protect(source for bundle in gathered.bundles for source in bundle.audio)
    return gathered


def gather(found: Inventory, options: ScanOptions, notes: Notes) -> Gathered:
    """Return the recordings among some files."""
    outside = _protected(Path(labels)) if (labels := options.get("labels")) else Inventory()
    columns = parse_columns(named) if (named := options.get("columns")) else None
    listing = Listing(found, outside, columns, notes)
    layout = read_layout(listing, options.get("layout"))
    if columns and not listing.rows:
        raise notes.error("--columns: no table with such columns gives text to the recordings")
    listing.rows = in_one_spelling(listing.rows, notes)
    bundles = pair(listing)
    name_speakers(bundles, options.get("speaker_pattern"), notes)
    return Gathered(layout, bundles, read_speaker_tables(listing))


def _protected(folder: Path) -> Inventory:
    found = without_results(inventory(folder))
    protect(found.audio + found.labels + found.untimed + found.tables + found.masters)
    return found
