"""The files of one run, in memory."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = dict[str, NDArray[np.float64]]


def read_table(file: Path) -> Table:
    with file.open(encoding="utf-8", newline="") as text:
        header, *rows = csv.reader(text)
    values = np.array(rows, dtype=float).reshape(len(rows), len(header))
    return {name: values[:, i].copy() for i, name in enumerate(header)}


@dataclass(repr=False, eq=False)
class Result:
    """Each table is also an attribute: `result.probe_spectra` is `tables["probe-spectra"]`."""

    summary: dict[str, Any]
    tables: dict[str, Table]

    #: Where the files are, if they were kept.
    directory: Path | None = None

    @classmethod
    def read(cls, directory: str | Path, files: Iterable[Path] | None = None) -> Result:
        """From an output directory, or only from some of its files."""
        directory = Path(directory)
        summary = json.loads((directory / "summary.json").read_text(encoding="utf-8"))
        files = sorted(directory.iterdir() if files is None else files)
        return cls(summary, {f.stem: read_table(f) for f in files if f.suffix == ".csv"}, directory)

    @property
    def warnings(self) -> list[str]:
        return list(self.summary["warnings"])

    def map(self, wavelength_nm: float | None = None, ending: str = "") -> Table:
        """The map at a wavelength, or the only one. `ending` is that of its file, such as "-yz".

        The two coordinates are vectors, and the values are arrays with a row for each value of the
        second, as matplotlib's pcolormesh takes them. A map in 1D is a plain table.
        """
        pattern = re.compile(r"map-([\d.e+-]+)nm" + re.escape(ending))
        found = [match[0] for match in map(pattern.fullmatch, self.tables) if match
                 and (wavelength_nm is None or np.isclose(float(match[1]), wavelength_nm))]
        if len(found) != 1:
            known = ", ".join(name for name in self.tables if name.startswith("map-"))
            raise KeyError(f"name one of this run's maps: {known or 'it has none'}")
        table = self.tables[found[0]]
        axes = {name: np.unique(values) for name, values in table.items() if name.endswith("_nm")}
        shape = [len(values) for values in reversed(axes.values())]
        return {name: axes.get(name, values.reshape(shape)) for name, values in table.items()}

    def __getattr__(self, name: str) -> Table:
        tables: dict[str, Table] = vars(self).get("tables", {})
        for known, table in tables.items():
            if known.replace("-", "_") == name:
                return table
        raise AttributeError(f"this run has no table {name!r}, but: {', '.join(tables)}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(name.replace("-", "_") for name in self.tables)]

    def __repr__(self) -> str:
        return f"<Result by {self.summary['method']}: {', '.join(self.tables)}>"
