"""What an IPA symbol sounds like, as far as intonation cares."""

import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from functools import cache, cached_property


class Manner(StrEnum):
    VOWEL = "vowel"
    GLIDE = "glide"
    LIQUID = "liquid"
    NASAL = "nasal"
    FRICATIVE = "fricative"
    AFFRICATE = "affricate"
    PLOSIVE = "plosive"


class Place(StrEnum):
    """Vowels are placed with the consonants nearest to them: front ones are palatal."""

    LABIAL = "labial"
    CORONAL = "coronal"
    PALATAL = "palatal"
    CENTRAL = "central"
    DORSAL = "dorsal"
    GLOTTAL = "glottal"


class Height(StrEnum):
    CLOSE = "close"
    MID = "mid"
    OPEN = "open"


_MANNERS = {
    Manner.VOWEL: "iyɨʉɯuɪʏʊᵻᵿeøɘɵɤoəɚɛœɜɝɞʌɔæɐaɶɑɒ",
    Manner.GLIDE: "jwɥʋɰʍ",
    Manner.LIQUID: "lɫɭʎʟrɾɹɻɽɺʀʙⱱ",
    Manner.NASAL: "mɱnɳɲŋɴ",
    Manner.FRICATIVE: "ɸβfvθðszʃʒʂʐɕʑçʝxɣχʁħʕhɦɬɮɧ",
    Manner.AFFRICATE: "ʦʣʧʤʨʥ",
    Manner.PLOSIVE: "pbtdʈɖcɟkgɡqɢʔɓɗʄɠʛ",
}
_PLACES = {
    Place.LABIAL: "pbɓmɱɸβfvʋwʍʙⱱ",
    Place.CORONAL: "tdɗʈɖnɳθðszʂʐɬɮlɫɭrɾɹɻɽɺʦʣ",
    Place.PALATAL: "cɟʄɲʃʒɕʑçʝjɥʎʧʤʨʥɧiyɪʏeøɛœæɶ",
    Place.CENTRAL: "ɨʉᵻᵿɘɵəɚɜɝɞɐa",
    Place.DORSAL: "kgɡɠqɢʛŋɴxɣχʁʀʟɰɯuʊɤoʌɔɑɒ",
    Place.GLOTTAL: "ʔhɦħʕ",
}
_HEIGHTS = {Height.CLOSE: "iyɨʉɯuɪʏʊᵻᵿ", Height.MID: "eøɘɵɤoəɚɛœɜɝɞʌɔ", Height.OPEN: "æɐaɶɑɒ"}
_MANNER_OF = {letter: manner for manner, letters in _MANNERS.items() for letter in letters}
_PLACE_OF = {letter: place for place, letters in _PLACES.items() for letter in letters}
_HEIGHT_OF = {letter: height for height, letters in _HEIGHTS.items() for letter in letters}
_VOICELESS = frozenset("ptʈckqʔɸfθsʃʂɕçxχħhɬɧʍʦʧʨ")
_REDUCED = frozenset("əɚɐᵻᵿ")
_DEVOICING_RINGS = frozenset("\u0325\u030a")
_NON_SYLLABIC = "\u032f"


@dataclass(frozen=True)
class Phone:
    """The features of one IPA symbol. Diphthongs count as long and take their first height."""

    manner: Manner
    place: Place
    voiced: bool
    height: Height | None = None
    long: bool = False
    reduced: bool = False

    @cached_property
    def vowel(self) -> bool:
        return self.manner is Manner.VOWEL

    @property
    def obstruent(self) -> bool:
        return self.manner in (Manner.PLOSIVE, Manner.AFFRICATE, Manner.FRICATIVE)


def is_ipa(symbol: str) -> bool:
    """Whether `describe` knows the symbol."""
    return bool(_letters(symbol))


@cache
def describe(symbol: str) -> Phone:
    """Return the features of an IPA phone, such as `a`, `tʃ`, `aɪ` or `ɔ̃ː`."""
    letters = _letters(symbol)
    if not letters:
        raise ValueError(f"{symbol!r} is not an IPA phone")
    first, last = letters[0], letters[-1]
    manner, place = _MANNER_OF[first], _PLACE_OF[first]
    if manner is Manner.PLOSIVE and _MANNER_OF[last] is Manner.FRICATIVE:
        manner, place = Manner.AFFRICATE, _PLACE_OF[last]
    elif manner is Manner.VOWEL and len(letters) == 1 and _NON_SYLLABIC in symbol:
        manner = Manner.GLIDE
    vowel = manner is Manner.VOWEL
    return Phone(
        manner,
        place,
        voiced=first not in _VOICELESS and _DEVOICING_RINGS.isdisjoint(symbol),
        height=_HEIGHT_OF[first] if vowel else None,
        long="ː" in symbol or (vowel and len(letters) > 1),
        reduced=vowel and len(letters) == 1 and first in _REDUCED,
    )


def _letters(symbol: str) -> list[str]:
    # ç is a letter of its own, though Unicode takes it apart like a nasal vowel.
    bases = (
        sign if sign in _MANNER_OF else unicodedata.normalize("NFD", sign)[0]
        for sign in unicodedata.normalize("NFC", symbol)
    )
    return [base for base in bases if base in _MANNER_OF]
