"""An input in which SSML changes the speaker or the style, as the parts that each one says."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ..prosody import Utterance
from ..prosody.delivery import Delivery
from ..prosody.steering import Switch


class DialogueTurn(NamedTuple):
    """Some sentences in a row, and how they are delivered."""

    utterance: Utterance
    delivery: Delivery


def turns_of(
    utterance: Utterance, switches: Sequence[Switch], usual: Delivery
) -> list[DialogueTurn]:
    """Return the utterance's turns. What a switch does not name stays as is `usual`."""
    if not switches:
        return [DialogueTurn(utterance, usual)]
    deliveries = []
    word = 0
    for sentence in utterance.sentences:
        passed = bisect_right(switches, word, key=lambda switch: switch.word)
        deliveries.append(switches[passed - 1].delivery.over(usual) if passed else usual)
        word += len(sentence.words)
    runs = groupby(zip(deliveries, utterance.sentences, strict=True), key=lambda pair: pair[0])
    return [
        DialogueTurn(replace(utterance, sentences=tuple(sentence for _, sentence in run)), delivery)
        for delivery, run in runs
    ]
