"""Draw the pictures of docs/kiel.md."""

from pathlib import Path

import entoa

IMAGES = Path(__file__).parent.parent / "docs" / "images"
EXAMPLES = {
    "plain": "Wenn der Abend naht, wollen wir eine lange Wanderung machen.",
    "peaks": "Sie+ hat+ 2)gelogen . Sie+ hat+ 2gelogen . Sie+ hat+ 2(gelogen .",
    "valleys": "Normal , Normal ? Normal ., Normal .?",
    "hat": "Meine 2Damen ;; und+ 2)Herren . p:= Wollen+ wir+ am+ 5Montag 0malen .",
}


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    for name, text in EXAMPLES.items():
        entoa.predict(text, language="de", model="kiel").save(IMAGES / f"kiel-{name}.png")


if __name__ == "__main__":
    main()
