"""Where `predict` and `annotate` put their results: the terminal, a file or a folder."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

import typer

from .. import ownership, render
from ..engine.prediction import Prediction
from ..ownership import Provenance
from ..prosody import Contour, OutputError, Seconds
from ..render.files.records import to_json
from ..render.files.settings import piper_files
from ..render.files.spreadsheet import to_one_csv
from ..render.files.writing import check_folder, check_writable, encoded, replacing, write_bytes
from ..render.terminal.columns import printable
from ..render.terminal.contour import contour_table

if TYPE_CHECKING:
    from ..ingest.entries import Entry

_Contour = TypeVar("_Contour", bound=Contour)


class Result(NamedTuple):
    """One input's renditions. `entry` is there if it came from a corpus's labels.

    A `named` one has its name in JSON and above its table.
    """

    name: str | int
    renditions: list[Prediction]
    entry: "Entry | None" = None
    named: bool = False


@dataclass(frozen=True)
class Destination:
    json: bool
    file: Path | None
    folder: Path | None
    format: str | None
    explain: bool
    hop: Seconds
    piper: Path | None
    command: str = "predict"

    def __post_init__(self) -> None:
        if self.json + (self.file is not None) + (self.folder is not None) > 1:
            raise typer.BadParameter("give only one of --json, -o and --out-dir")
        if (self.folder is None) != (self.format is None):
            raise typer.BadParameter("--out-dir DIR and --format EXT go together")
        if self.piper is not None:
            ownership.protect(*piper_files(self.piper))
        if self.file is not None:
            check_writable(self.file, self._provenance)
        if self.folder is not None:
            check_folder(self.folder)

    def check_holds_many(self, what: str, *, tables: bool = False) -> None:
        """Refuse one file for many results, unless it is JSON or, with `tables`, CSV."""
        holding_many = ("json", "csv") if tables else ("json",)
        if self.file is not None and self.extension not in holding_many:
            raise OutputError(
                f"{self.file}: one file cannot hold {what}; use --out-dir DIR --format EXT"
            )

    def plan(self, names: Iterable[str | int], variants: int = 1) -> None:
        """Refuse, before any is written, if the file of one of these results may not be."""
        if self.extension is None:
            return
        one_file = self.file is not None and self.extension == "json"
        numbers = range(1, variants + 1) if variants > 1 and not one_file else [None]
        paths = dict.fromkeys(self._path(name, number) for name in names for number in numbers)
        ownership.plan(paths, self._provenance)

    def write_table(self, contours: Mapping[str, Prediction]) -> None:
        """Write one CSV of all."""
        assert self.file is not None
        write_bytes(self.file, encoded(to_one_csv(contours)), self._provenance)

    def write(self, results: Iterable[Result], count: int, variants: int) -> None:
        """Write `count` results. Variants are numbered from 1, in JSON and in file names."""
        if count > 1:
            self.check_holds_many(f"{count} inputs")
        numbered = (
            (result, number if variants > 1 else None, self._in_range(contour))
            for result in results
            for number, contour in enumerate(result.renditions, 1)
        )
        if self.json:
            sys.stdout.writelines(self._line(*each) for each in numbered)
        elif self.file is not None and self.extension == "json":
            with replacing(self.file, self._provenance) as file:
                file.writelines(encoded(self._line(*each)) for each in numbered)
        elif self.extension is None:
            _print_apart(self._table(*each) for each in numbered)
        else:
            for each in numbered:
                self._save(*each)

    def write_document(self, parts: Iterable[Contour], name: str) -> None:
        """Write the parts of one text as they come. In a folder, the file takes `name`."""
        if self.explain and self.extension not in (None, "json"):
            raise typer.BadParameter("with --document, --explain needs the table or JSON")
        parts = map(self._in_range, parts)
        options = {"explain": self.explain, "hop": self.hop, "piper": self.piper}
        if self.json:
            sys.stdout.flush()
            render.write_parts(parts, "json", sys.stdout.buffer, **options)
        elif self.extension is None:
            _print_apart(contour_table(part, explain=self.explain) for part in parts)
        else:
            self.plan([name])
            self._make_folder()
            with replacing(self._path(name), self._provenance) as file:
                render.write_parts(parts, self.extension, file, **options)

    @property
    def extension(self) -> str | None:
        if self.file is not None:
            return render.format_of(self.file)
        return None if self.format is None else render.format_named(self.format)

    @property
    def _provenance(self) -> Provenance:
        return Provenance(self.command)

    def _in_range(self, contour: _Contour) -> _Contour:
        """Every output has the contour that the Piper voice would speak."""
        if self.piper is None:
            return contour
        from ..render.sound.piper_range import in_piper_range

        return in_piper_range(contour, self.piper)

    def _line(self, result: Result, variant: int | None, contour: Prediction) -> str:
        record = contour.to_dict(explain=self.explain)
        record |= {"id": result.name} if result.named else {}
        record |= {"variant": variant} if variant else {}
        return to_json(record) + "\n"

    def _table(self, result: Result, variant: int | None, contour: Prediction) -> str:
        heading = f"{printable(str(result.name))}\n" if result.named else ""
        heading += f"Variant {variant}\n" if variant else ""
        return heading + contour_table(contour, explain=self.explain)

    def _path(self, name: str | int, variant: int | None = None) -> Path:
        path = self.file or Path(self.folder or "", f"{name}.{self.extension}")
        return path.with_stem(f"{path.stem}-{variant}") if variant else path

    def _make_folder(self) -> None:
        if self.folder is not None:
            self.folder.mkdir(parents=True, exist_ok=True)

    def _save(self, result: Result, variant: int | None, contour: Prediction) -> None:
        self._make_folder()
        path = self._path(result.name, variant)
        if result.entry and self.extension == "wav":
            from ..engine.aligned import save_resynthesis

            save_resynthesis(result.entry, contour, path)
        else:
            contour.save(path, explain=self.explain, hop=self.hop, piper=self.piper)
        if self.explain and self.extension != "json":
            print(self._table(result, variant, contour))


def _print_apart(tables: Iterable[str]) -> None:
    for index, table in enumerate(tables):
        if index:
            print()
        print(table)
