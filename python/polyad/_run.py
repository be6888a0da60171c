"""Runs a study."""

import os
import warnings
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from . import _command, _evoked, _objects, _scratch
from ._errors import InputError, StudyWarning
from ._results import PathLike, Results
from ._runs import Run, runs_of
from ._staging import Staging
from ._study import Study


def run(
    study: PathLike | Mapping[str, Any],
    data: Any = None,
    out: PathLike | None = None,
    cluster: str | Sequence[str] | None = None,
    *,
    design: Any = None,
    settings: Mapping[str, Any] | None = None,
    overwrite: bool = False,
    recompute: bool = False,
    threads: int | None = None,
    tls: PathLike | None = None,
    progress: bool = True,
) -> Results:
    """Runs a study as `polyad run` does. After Ctrl-C, the same call resumes it.

    Parameters
    ----------
    study
        A study file, or a dict of the same tables and keys, whose paths start at the working folder.
    data
        In place of `input.files`: {subject: x} or {subject: {condition: x}}. Each x is an MNE Raw or Epochs, an array
        in microvolts whose axes `input.axes` names, or a list of those for several runs.
    out
        The results folder. Without it the results last until Python exits.
    cluster
        One or more gateways, each as "host:port".
    design
        A DataFrame with a row for each subject, in place of `design.participants`.
    settings
        Changes to the study, as in {"model.rank": 8}. None restores a default.
    overwrite, recompute, threads, tls
        As the command's flags.
    progress
        Whether to print progress and warnings as they come. If not, the warnings are issued as `StudyWarning`.

    Raises
    ------
    InputError
        With the command's message, if a setting or the data cannot be used.
    """
    changes = dict(settings or {})
    if design is not None:
        changes["design.participants"] = design
    described = Study(study, changes)
    runs = [] if data is None else runs_of(data)
    _warn_of_projectors(runs)

    gateways = cluster if cluster is None or isinstance(cluster, str) else ",".join(cluster)
    options = {"--cluster": gateways, "--threads": threads, "--tls": tls}
    switches = {"--overwrite": overwrite or out is None, "--recompute": recompute}
    flags = [word for flag, value in options.items() if value is not None for word in (flag, str(value))]
    flags += [flag for flag, is_on in switches.items() if is_on]

    place = _scratch.results_folder() if out is None else nullcontext(Path(os.path.abspath(os.path.expanduser(out))))
    with place as folder:
        results = _run_into(folder, described, runs, flags, progress)
    _evoked.save_sensors(runs, folder)

    if not progress:
        for warning in results.summary["warnings"]:
            warnings.warn(warning, StudyWarning, stacklevel=2)
    return results


def _run_into(folder: Path, study: Study, runs: list[Run], flags: list[str], progress: bool) -> Results:
    staging = Staging(folder, study.folder)
    try:
        text = study.text(staging)
        changes = study.flags(runs, staging)
        _command.call(["run", "--out", str(folder), *flags, *changes, "--", study.argument], text, progress)
    except InputError:
        staging.undo()
        raise
    results = Results(folder)
    staging.keep_only([read["path"] for read in results.summary["inputs"]])
    return results


def _warn_of_projectors(runs: list[Run]) -> None:
    recordings = [run for run in runs if _objects.is_from_mne(run.content)]
    waiting = [run for run in recordings if any(not projector["active"] for projector in run.content.info["projs"])]
    if waiting:
        names = ", ".join(dict.fromkeys(run.description for run in waiting))
        remedy = "Call apply_proj() first if they should be."
        warnings.warn(f"The projectors of {names} have not been applied. {remedy}", StudyWarning, stacklevel=3)
