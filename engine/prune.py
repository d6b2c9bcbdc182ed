"""A compact voice for shipping."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from .. import db, ownership
from ..db.writing import write_voice
from ..prosody import OutputError, VoiceError
from ..render.files.writing import check_folder
from ..selection.pruning import prune_voice
from .voice import Voice


def prune(
    voice: Voice | str | PathLike[str], path: str | PathLike[str], *, credit: str | None = None
) -> Voice:
    """Write the voice's useful patterns and its weights, with no text, labels or pitch tracks.

    It keeps the speakers and the styles, a base's credit, and the tunes and the lexicon that
    `build` stored, and so that lexicon's words.

    Args:
        voice: A voice or its file.
        path: The compact voice to write.
        credit: The speech's source and licence, for `entoa info` to show.

    Example:
        >>> entoa.prune(entoa.Voice.bundled("en"), "small.duckdb", credit="CMU ARCTIC").credit
        'CMU ARCTIC'
    """
    source = Path(voice)
    path = Path(path)
    check_folder(path.parent)
    db.check_replaceable(path)
    with ownership.run():
        ownership.protect(source)
        try:
            ownership.check(path)
        except OutputError as error:
            raise VoiceError(str(error)) from None
    knowledge = db.read_knowledge(source)
    credit = knowledge.credit if credit is None else credit
    write_voice(path, replace(prune_voice(knowledge), credit=credit))
    return Voice.open(path)
