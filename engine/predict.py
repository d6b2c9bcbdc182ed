"""Prediction with any model, with a voice or without one."""

from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Unpack

from .. import language as languages
from ..keywords import spelled_out
from ..language import Lexicon
from ..prosody import EntoaError, Seconds, Utterance
from .models import DEFAULT_MODEL, model_for
from .predict_options import PredictOptions
from .prediction import Prediction
from .request import Job, Request
from .voice import Voice, open_voice


@spelled_out
def predict(
    text: str,
    *,
    voice: Voice | str | PathLike[str] | None = None,
    phones: Iterable[str] | None = None,
    durations: Iterable[Seconds] | None = None,
    **options: Unpack[PredictOptions],
) -> Prediction:
    """Return the contour of a text.

    Args:
        text: Plain text, SSML or a rule model's notation.
        voice: A voice or its file. With None, `language` picks the bundled one, and rule models
            keep their papers' frequencies.
        phones: A synthesiser's own phones and pauses for the text, in IPA, ARPAbet or SAMPA.
        durations: The seconds that each of `phones` lasts. With None, the model supplies them.
        **options: How to intone it.

    Example:
        >>> entoa.predict("Der Zug kommt morgen.", language="de", model="kiel").model
        'kiel'
    """
    request = make_request(voice, **options)
    [renditions] = request.answer([Job("", text, phones, durations)])
    return renditions[0]


def intone(
    utterances: Sequence[Utterance],
    *,
    model: str,
    voice: Voice | None,
    ids: Sequence[str] | None = None,
    lexicon: Lexicon | None = None,
    said_by: Sequence[tuple[str, Mapping[str, str]]] = (),
) -> list[Prediction]:
    """Return the contours of timed trees of one language. With `ids`, none is its own source.

    `said_by` has each one's speaker and conditions, which count as far as the voice knows them.
    """
    if not utterances:
        return []
    asked = make_request(voice, model=model, language=utterances[0].language, lexicon=lexicon)
    deliveries = [asked.delivery_of(speaker, conditions) for speaker, conditions in said_by]
    return [best for best, *_ in asked.intone(utterances, ids, deliveries=deliveries)]


def make_request(
    voice: Voice | str | PathLike[str] | None, **options: Unpack[PredictOptions]
) -> Request:
    """Return a request with its voice, its language and its model settled."""
    if isinstance(voice, Voice):
        return voice.request(**options)
    if voice is not None:
        return open_voice(Path(voice)).request(**options)
    language = options.get("language")
    if language is None:
        raise EntoaError("give a voice, or a language such as gl")
    model = model_for(options.get("model", DEFAULT_MODEL), languages.get(language).code)
    if model.needs_voice or options.get("speaker") or options.get("style"):
        return Voice.bundled(language).request(**options)
    rules = model()
    return Request(lambda _: rules, None, languages.choose(language).code, options)
