"""Remake the studio's pictures in docs/images. It needs playwright, and chromium on PATH.

Give it the demo voice if that is already built: `python scripts/draw_studio.py demo/demo.duckdb`.
"""

import shutil
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect, sync_playwright

import entoa

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))
from browser import FLAGS, served  # noqa: E402

DEMO = ROOT / "corpora/demo"
TAKE = DEMO / "audio/conf-placeintoconf.opus"
TEXT = "You will now be placed into the conference"


def save(page: Page, name: str) -> None:
    expect(page.locator("#status")).to_be_empty(timeout=120_000)
    page.mouse.move(0, 0)
    page.screenshot(path=ROOT / "docs/images" / name, animations="disabled")


def draw_text_view(page: Page) -> None:
    page.uncheck("#live")
    page.get_by_role("slider", name="Accent on harbour").press("PageUp")
    page.get_by_role("button", name="Tonic group 4").click()
    page.wait_for_selector(".quotation")
    save(page, "studio.png")


def draw_recording_view(page: Page, folder: Path) -> None:
    """The teacher's take is the same recording, which entoa has made into a question."""
    teacher = folder / "teacher.wav"
    entoa.predict(f"{TEXT}?", language="en", recording=TAKE).save(teacher)
    learner = shutil.copy(TAKE, folder / "learner.opus")
    page.get_by_role("link", name="Recording").click()
    page.set_input_files("#file", [teacher, learner])
    page.wait_for_selector("#chart .other", timeout=120_000)
    page.fill("#text", f"{TEXT}.")
    page.press("#text", "Enter")
    save(page, "studio-recording.png")


def main() -> None:
    with TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        voice = sys.argv[1] if sys.argv[1:] else folder / "demo.duckdb"
        if not sys.argv[1:]:
            entoa.build(DEMO, voice, language="en")
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=FLAGS)
        page = browser.new_page(viewport={"width": 1280, "height": 900})
        with served("--voice", voice) as address:
            page.goto(address)
            page.wait_for_selector("#word-0")
            draw_text_view(page)
            draw_recording_view(page, folder)


if __name__ == "__main__":
    main()
