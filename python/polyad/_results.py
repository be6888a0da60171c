"""Reads a results folder."""

from __future__ import annotations

import html
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _evoked
from ._errors import InputError
from ._runs import name_of

if TYPE_CHECKING:
    import mne
    import pandas

PathLike: TypeAlias = str | os.PathLike[str]

FORMAT = 1
REPORT_HEIGHT_PIXELS = 800

# Tensors have their axes in this order, unless the study names its own.
USUAL_AXES = ("trial", "channel", "edge", "frequency", "time")

# Columns of names, in which "007" is no number and "NA" no missing value.
NAME_COLUMNS = "subject session tensor condition name channel channel_a channel_b peak_channel".split()

# The apostrophe that keeps a spreadsheet from taking text for a formula.
FORMULA_GUARD = r"^'(?=\s*[=+@-]|[\t\r])"


class Results:
    """A finished study. Files are read when they are asked for. A notebook shows it as its report.

    Attributes
    ----------
    folder
        The results folder.
    summary
        The content of summary.json.
    """

    def __init__(self, folder: PathLike) -> None:
        self.folder = Path(os.path.abspath(os.path.expanduser(folder)))
        try:
            self.summary: dict[str, Any] = json.loads((self.folder / "summary.json").read_bytes())
            written_format = self.summary["format"]
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(f"{folder} has no summary.json of Polyad's. Give the folder of a finished run.") from None
        if written_format > FORMAT:
            raise InputError(f"{folder} has format {written_format}, and this Polyad reads up to {FORMAT}. Upgrade it.")

    @property
    def names(self) -> list[str]:
        """The subjects or sessions that have factors of their own."""
        return [name for name, folder in self.summary["folders"].items() if (self.folder / "factors" / folder).is_dir()]

    @property
    def tables(self) -> list[str]:
        """The names that `table` takes."""
        return _stems(self.folder / "tables", ".csv")

    @property
    def report(self) -> Path:
        return self.folder / "report.html"

    def factors(self, name: str | int | None = None) -> dict[str, NDArray[np.float64]]:
        """For each axis, a row for each index and a column for each component.

        Without a name they are the whole study's, or those of its only subject. `summary["axes"]` labels the rows.
        """
        owner = self._owner(name)
        folder = self.folder / "factors" / ("" if owner is None else self.summary["folders"][owner])
        found = _stems(folder, ".npy")
        order = [*self._record(owner).get("axes", []), *USUAL_AXES, *found]
        return {axis: np.load(folder / f"{axis}.npy") for axis in sorted(found, key=order.index)}

    def array(self, name: str) -> NDArray[np.float64]:
        """One of `arrays/`, such as the connectivity "maps" of states."""
        array: NDArray[np.float64] = np.load(self._file("arrays", name, ".npy"))
        return array

    def table(self, name: str) -> pandas.DataFrame:
        """One of `tables/`, such as "components" or "contrasts". It needs pandas."""
        import pandas

        table = pandas.read_csv(
            self._file("tables", name, ".csv"),
            dtype=dict.fromkeys(NAME_COLUMNS, str),
            keep_default_na=False,
            na_values=["", "NaN"],
            float_precision="round_trip",
            low_memory=False,
        )
        table.columns = table.columns.str.replace(FORMULA_GUARD, "", regex=True)
        return table.replace(FORMULA_GUARD, "", regex=True)

    def evoked(self, component: int, name: str | int | None = None, info: mne.Info | None = None) -> mne.Evoked:
        """A component's channel weights, which have no unit, as an Evoked of one sample. It needs MNE.

        Without a name it is one of a cohort's shared maps, or as in `factors`. Positions come from `info`, or else
        from the Raw or Epochs that were analysed, or else from the channels' names.
        """
        is_shared = name is None and self.summary["analysis"] == "cohort" and bool(self.names)
        owner = self.names[0] if is_shared else self._owner(name)
        maps = self.factors(owner).get("channel")
        channels = self._record(owner).get("channels") or self.summary["axes"].get("channel")
        if maps is None or not channels:
            raise InputError(f"{self.folder} has no factor with a row for each channel, and so no map.")
        count = self.summary["shared"][0] if is_shared else maps.shape[1]
        if not 0 <= component < count:
            kind = "shared maps" if is_shared else "components"
            raise InputError(f"There is no component {component}. The results have {count} {kind}, numbered from 0.")

        sensors = _evoked.saved_sensors(self.folder, owner) if info is None else _evoked.sensors_of(info)
        return _evoked.evoked(maps[:, component], channels, sensors, f"component {component}")

    def __fspath__(self) -> str:
        """So that results can be a study's `model.from`."""
        return str(self.folder)

    def __repr__(self) -> str:
        findings = [f"- {finding['text']}" for finding in self.summary.get("findings", [])]
        return "\n".join([f"<Results of a {self.summary['analysis']} study in {self.folder}>", *findings])

    def _repr_html_(self) -> str:
        # The frame keeps the styles of page and notebook apart. Without the base, links would lead to the notebook.
        page = self.report.read_text("utf-8").replace("<head>", '<head><base href="about:srcdoc">', 1)
        return (
            f'<iframe srcdoc="{html.escape(page)}" title="Polyad report" sandbox="allow-scripts allow-downloads" '
            f'style="width: 100%; height: {REPORT_HEIGHT_PIXELS}px; border: 0"></iframe>'
        )

    def _owner(self, name: str | int | None) -> str | None:
        """None stands for the whole study."""
        names = self.names
        if name is not None and name_of(name) in names:
            return name_of(name)
        if name is None and _stems(self.folder / "factors", ".npy"):
            return None
        if name is None and len(names) == 1:
            return names[0]
        if not (self.folder / "factors").is_dir():
            raise InputError(f"{self.folder} has no factors. Its tables are: {_listed(self.tables)}.")
        if not names:
            raise InputError("The factors are those of the whole study. Give no name.")
        problem = "Each subject has its own factors" if name is None else f"There are no factors of {name}"
        raise InputError(f"{problem}. Give one of: {_listed(names)}.")

    def _record(self, owner: str | None) -> dict[str, Any]:
        """What the summary says of one subject or tensor."""
        records = self.summary.get("tensors" if self.summary["analysis"] == "decompose" else "subjects")
        if not isinstance(records, list):
            return {}
        return next((record for record in records if isinstance(record, dict) and record["name"] == owner), {})

    def _file(self, folder: str, name: str, suffix: str) -> Path:
        found = _stems(self.folder / folder, suffix)
        if name.removesuffix(suffix) not in found:
            raise InputError(f"{name} is not among the {folder} of {self.folder}, which are: {_listed(found)}.")
        return self.folder / folder / (name.removesuffix(suffix) + suffix)


def load(folder: PathLike) -> Results:
    """Opens the results of a finished study, whether Python or the command ran it."""
    return Results(folder)


def _stems(folder: Path, suffix: str) -> list[str]:
    return sorted(path.stem for path in folder.glob(f"*{suffix}") if path.is_file())


def _listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"
