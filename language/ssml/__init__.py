"""SSML input: the words to speak as a tree, and what to change in any model's contour."""

import re
from typing import TYPE_CHECKING

from ...prosody import Utterance
from ...prosody.delivery import Cast
from ..lexicon import Lexicon

if TYPE_CHECKING:
    from ...prosody.steering import Steering

__all__ = ["analyse_ssml", "is_ssml"]

# The only tag that MINGUS shares is voice, where it has the attribute db.
_NAMES = (
    "p|s|break|emphasis|prosody|say-as|sub|phoneme|mark|bookmark|lang|w|token|audio|lexicon|lookup"
    r"|voice(?![^<>]*\bdb\s*=)|(?:amazon|google|mstts):[\w-]+"
)
_TAG = re.compile(rf"<(?:[\w.-]{{1,40}}:)?(?:speak(?![^\s/>])|(?:{_NAMES})(?:\s[^<>]*|/)?>)")


def is_ssml(text: str) -> bool:
    """Whether the text is an SSML document, or holds a tag of SSML or of its vendors."""
    return bool(_TAG.search(text))


def analyse_ssml(
    text: str, language: str, *, lexicon: Lexicon | None = None, cast: Cast | None = None
) -> "tuple[Utterance, Steering]":
    """Return the untimed tree, phrased and accented as marked, and the steering for its contour.

    Whatever markup is not obeyed is named in the tree's `warnings`. `cast` has the speakers and
    the styles that it may ask for.
    """
    # Plain text, the usual input, should not pay for loading the reader.
    from .matching import match
    from .reader import read

    return match(read(text, language, lexicon, cast), language, lexicon)
