"""How a text is read, before any melody is chosen."""

from os import PathLike
from pathlib import Path

from .. import language as languages
from ..language.general.front_end import GeneralLanguage
from ..language.general.words import with_learned_words
from ..language.lexicon import Lexicon, layered, lexicon_of
from ..language.ssml import analyse_ssml, is_ssml
from ..prosody import Utterance, WordRole
from ..prosody.delivery import Cast
from ..prosody.patterns import Knowledge, LearnedWords
from ..prosody.steering import Emphasis, Steering


def analyse(
    text: str,
    language: str,
    *,
    lexicon: Lexicon | str | PathLike[str] | None = None,
    voice: str | PathLike[str] | None = None,
) -> Utterance:
    """Return the untimed tree of a text. What cannot be spoken is named in its `warnings`.

    Args:
        text: Plain text or SSML, of up to a million characters.
        language: A code or a name, such as `gl`, `pt-BR` or `Basque`.
        lexicon: Your own pronunciations and word classes: a file, or a `Lexicon`.
        voice: A voice or its file, for the words that it has learned and the lexicon it stores.

    Example:
        >>> [word.text for word in entoa.analyse("Son 3 gatos.", "gl").words]
        ['Son', 'tres', 'gatos']
    """
    return Analyser(language, lexicon, voice).analyse(text)


class Analyser:
    """A language, a lexicon and a voice's words, read once for many texts."""

    def __init__(
        self,
        language: str,
        lexicon: Lexicon | str | PathLike[str] | None = None,
        voice: str | PathLike[str] | None = None,
    ) -> None:
        self._language = languages.choose(language).code
        self._lexicon = lexicon_of(lexicon)
        self._learned: LearnedWords = {}
        knowledge = None if voice is None else _knowledge_of(Path(voice))
        self._cast = knowledge.cast if knowledge else None
        if knowledge and knowledge.is_of(self._language):
            self._learned = knowledge.words_for(self._language)
            stored = Lexicon(knowledge.lexicon) if knowledge.lexicon else None
            self._lexicon = layered(self._lexicon, stored)

    def analyse(self, text: str) -> Utterance:
        utterance, steering = read(text, self._language, self._lexicon, self._cast)
        return as_learned(utterance, self._learned, self._lexicon, steering)


def read(
    text: str, language: str, lexicon: Lexicon | None, cast: Cast | None = None
) -> tuple[Utterance, Steering | None]:
    """Return the tree of plain text or SSML, and whatever the markup asks of its contour."""
    if is_ssml(text):
        return analyse_ssml(text, language, lexicon=lexicon, cast=cast)
    return languages.analyse(text, language, lexicon=lexicon), None


def spoken_text(utterance: Utterance) -> str:
    """Return its text or, where that is SSML, the words that the markup says."""
    if not is_ssml(utterance.text):
        return utterance.text
    return " ".join(word.text + word.punctuation for word in utterance.words)


def as_learned(
    utterance: Utterance,
    learned: LearnedWords,
    lexicon: Lexicon | None,
    steering: Steering | None = None,
) -> Utterance:
    """Give a tree of the general front end a voice's words, except where the accent is settled."""
    language = languages.get(utterance.language)
    if not isinstance(language, GeneralLanguage) or not (learned or lexicon):
        return utterance
    changes = steering.melody if steering else ()
    emphasised = {index for one in changes if isinstance(one, Emphasis) for index in one.words}
    moved = {index for index, word in enumerate(utterance.words) if word.role is not WordRole.PLAIN}
    return with_learned_words(utterance, language, learned, lexicon, keep=emphasised | moved)


def _knowledge_of(voice: Path) -> Knowledge | None:
    if not voice.is_file() and languages.find(str(voice)):
        return None  # A bundled voice, whose language has rules of its own.
    # Analysis alone should not wait for DuckDB.
    from ..db.knowledge import read_knowledge

    return read_knowledge(voice)
