"""Draw the pictures of docs/ipo.md."""

from pathlib import Path

import entoa

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PATTERNS = (
    "[Pattern: 1] De *molen *maalt. [Pattern: 2] *Morgen al, // in *Ede. [Pattern: 3] Een *molen? "
    "[Pattern: 4] Een *molen. [Pattern: 5] Een *leerlinge. [Pattern: 6] Maar een *molen. "
    "[Pattern: 7] *Anna! [Pattern: 8] *Alle *jongens *wandelen. "
    "[Pattern: 9] In *Almelo // *regent het."
)
TONES = " ".join(
    f"[Tone: {tone}] *Mary's in *London{' *normally' if tone > 5 else ''}." for tone in range(1, 8)
)
PICTURES = {
    "ipo-boundaries": (
        "nl",
        "Wie de *molen wil zien / en van *wandelen houdt // [pause: 0.4] "
        "moet *morgen naar *Almelo gaan.",
    ),
    "ipo-patterns": ("nl", PATTERNS),
    "ipo-tones": ("en", TONES),
}

if __name__ == "__main__":
    for name, (language, text) in PICTURES.items():
        entoa.predict(text, language=language, model="ipo").save(IMAGES / f"{name}.png")
