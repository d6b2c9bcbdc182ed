"""IPA to phones, syllables and stress."""

import re
import unicodedata
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from ..prosody import Allophone, Manner, Syllable, describe, is_ipa

PRIMARY, SECONDARY, BOUNDARY = "ˈ", "ˌ", "."
TIE = "\N{COMBINING DOUBLE INVERTED BREVE}"

_MARKS = (PRIMARY, SECONDARY, BOUNDARY)
_SYLLABIC = "\N{COMBINING VERTICAL LINE BELOW}"
_MODIFIERS = "[ːˑʰʲʷˠˤ˞\u0300-\u035b]*"
_TIED = f"(?:[\u035c\u0361].{_MODIFIERS})*"
_TYPED = str.maketrans({"'": PRIMARY, "’": PRIMARY, ",": SECONDARY, ":": "ː", "g": "ɡ", "-": " "})
_SONORITY = tuple(Manner)
_is_phone = cache(is_ipa)
_untimed = cache(Allophone)


class Pronunciation(NamedTuple):
    syllables: tuple[Syllable, ...]
    stress: int

    @property
    def full_syllables(self) -> list[int]:
        """The indexes of the syllables whose vowel is not reduced."""
        return _full(self.syllables)

    def stressed_on(self, index: int) -> "Pronunciation":
        if index == self.stress:
            return self
        syllables = list(self.syllables)
        syllables[index] = syllables[index]._replace(secondary_stress=False)
        return Pronunciation(tuple(syllables), index)


class Sounds:
    """A language's `[sounds]`: its phones of several letters, and what may open a syllable."""

    def __init__(self, table: Mapping[str, Any]) -> None:
        long_phones = sorted(table.get("phones", "").split(), key=len, reverse=True)
        self._phone = re.compile(
            f"(?:{'|'.join([*map(re.escape, long_phones), '.'])}){_MODIFIERS}{_TIED}"
        )
        self._onsets = frozenset(table.get("onsets", "").split())
        self._never_onsets = frozenset(table.get("never_onsets", "").split())
        self._default_stress = table.get("default_stress", 0)
        self._replacements = table.get("replace", {})
        self._chunk_symbols = lru_cache(maxsize=4096)(self._symbols_of)

    def adapt(self, ipa: str) -> str:
        """Put the language's own phones for those symbols that `[sounds.replace]` lists."""
        spaced = ipa.replace(PRIMARY, f" {PRIMARY} ").replace(SECONDARY, f" {SECONDARY} ")
        return " ".join(self._replacements.get(symbol, symbol) for symbol in spaced.split())

    def symbols(self, ipa: str) -> list[str]:
        """Cut IPA into phones and marks, and whatever else it holds."""
        return [symbol for chunk in ipa.split() for symbol in self._chunk_symbols(chunk)]

    def objection(self, ipa: str) -> str | None:
        """Why a user's IPA, bare or between slashes or brackets, cannot be read; and the remedy."""
        signs = [sign for sign in self.symbols(ipa.strip().strip("/[]")) if sign not in _MARKS]
        stranger = next((sign for sign in signs if not _is_phone(sign)), None)
        if signs and stranger is None:
            return None
        fault = f"{stranger!r} is not IPA" if signs else "the pronunciation has no phone"
        return f"{fault}; write IPA, as in ˈka.sa"

    def parse(self, ipa: str) -> Pronunciation | None:
        """Read IPA as syllables whose text is their phones; None if it holds no phone."""
        phones: list[str] = []
        marks: dict[str, list[int]] = {PRIMARY: [], SECONDARY: [], BOUNDARY: []}
        for symbol in self.symbols(ipa):
            if _is_phone(symbol):
                phones.append(symbol)
            elif symbol in marks:
                marks[symbol].append(len(phones))
        if not phones:
            return None
        nuclei = _nuclei(phones)
        if len(nuclei) == 1:
            return Pronunciation((_syllable(tuple(phones), nuclei[0]),), 0)
        # Before a vowel a stress mark may be espeak's, which says nothing of the syllable's start.
        starts = marks[BOUNDARY] or {*marks[PRIMARY], *marks[SECONDARY]}.difference(nuclei)
        syllables = self._cut(phones, nuclei, starts)
        primary, secondary = _marked(nuclei, marks[PRIMARY]), _marked(nuclei, marks[SECONDARY])
        stress = self._strongest(primary or secondary, syllables)
        for index in {*primary, *secondary} - {stress}:
            syllables[index] = syllables[index]._replace(secondary_stress=True)
        return Pronunciation(tuple(syllables), stress)

    def syllabify(self, phones: Sequence[str]) -> tuple[Syllable, ...]:
        """One syllable to a vowel, each with the longest onset that the language allows."""
        return tuple(self._cut(phones, _nuclei(phones), ())) if phones else ()

    def _symbols_of(self, chunk: str) -> list[str]:
        parts = unicodedata.normalize("NFC", chunk).translate(_TYPED).split()
        return [symbol for part in parts for symbol in self._phone.findall(part)]

    def _cut(
        self, phones: Sequence[str], nuclei: list[int], marked: Collection[int]
    ) -> list[Syllable]:
        syllables, start = [], 0
        for nucleus, following in pairwise(nuclei):
            end = self._boundary(phones, nucleus, following, marked)
            syllables.append(_syllable(tuple(phones[start:end]), nucleus - start))
            start = end
        return [*syllables, _syllable(tuple(phones[start:]), nuclei[-1] - start)]

    def _boundary(
        self, phones: Sequence[str], first: int, second: int, marked: Collection[int]
    ) -> int:
        """Where the syllable of the second nucleus starts."""
        if marked and (given := [place for place in marked if first < place <= second]):
            return min(given)
        start = first + 1
        while not self._opens(phones[start:second]):
            start += 1
        return start

    def _opens(self, cluster: Sequence[str]) -> bool:
        if len(cluster) < 2:
            return self._never_onsets.isdisjoint(cluster)
        return "".join(cluster) in self._onsets

    def _strongest(self, marked: list[int], syllables: list[Syllable]) -> int:
        if marked:
            return marked[0 if self._default_stress >= 0 else -1]
        choices = _full(syllables) or range(len(syllables))
        return choices[max(-len(choices), min(self._default_stress, len(choices) - 1))]


@lru_cache(maxsize=50_000)
def _syllable(phones: tuple[str, ...], nucleus: int) -> Syllable:
    return Syllable("".join(phones), tuple(map(_untimed, phones)), nucleus)


@cache
def _is_nucleus(phone: str) -> bool:
    return describe(phone).vowel or _SYLLABIC in phone


def _nuclei(phones: Sequence[str]) -> list[int]:
    """The vowels and syllabic consonants, or else the most sonorous phone."""
    nuclei = [at for at, phone in enumerate(phones) if _is_nucleus(phone)]
    return nuclei or [
        min(range(len(phones)), key=lambda at: _SONORITY.index(describe(phones[at]).manner))
    ]


def _full(syllables: Sequence[Syllable]) -> list[int]:
    return [index for index, part in enumerate(syllables) if not part.vowel.features.reduced]


def _marked(nuclei: list[int], marks: list[int]) -> list[int]:
    return [index for mark in marks if (index := bisect_left(nuclei, mark)) < len(nuclei)]
