"""Draw the pictures of docs/mingus.md."""

from pathlib import Path

import entoa

IMAGES = Path(__file__).parents[1] / "docs" / "images"
PICTURES = {
    "mingus-syntax": "Mon voisin, il ramène la lumière du Midi. C'est Marie qui me l'a dit.",
    "mingus-tags": (
        "<focus>Mélanie</focus>. <question>Mélanie</question>. <assert>Mélanie</assert>. "
        "<invite>Mélanie</invite>. <cite>Mélanie</cite>. <e>Mélanie</e>."
    ),
}

if __name__ == "__main__":
    for name, text in PICTURES.items():
        entoa.predict(text, language="fr", model="mingus").save(IMAGES / f"{name}.png")
