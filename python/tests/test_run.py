"""Studies, names, errors and running again."""

import os
import signal
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

import numpy as np
import pandas
import pytest

import polyad
from polyad import _objects, _toml
from support import assert_same_factors, command, low_rank

STUDY = {"analysis": "decompose", "model": {"rank": 2}}


def test_pythons_values_become_toml() -> None:
    text = 'a "b" \\n\n\t“é”'
    study = {
        "numbers": (np.int64(3), np.float32(0.2), 1e-20, float("inf"), np.True_),
        "lists": [np.arange(2), range(2), {"b", "a"}, np.array(["x"]), pandas.Series([1.5])],
        "model.rank": {1: Path("a/b"), "unset": None, text: text},
    }
    assert tomllib.loads(_toml.document(study)) == {
        "numbers": [3, 0.2, 1e-20, float("inf"), True],
        "lists": [[0, 1], [0, 1], ["a", "b"], ["x"], [1.5]],
        "model.rank": {"1": "a/b", text: text},
    }


@pytest.mark.parametrize(
    "index, header", [([4, 9], "id"), (["a", "b"], ",id"), (pandas.Index([4, 9], name="n"), "n,id")]
)
def test_a_frames_index_is_written_if_it_names_the_rows(index: Any, header: str) -> None:
    _objects.write_table(pandas.DataFrame({"id": ["x", "y"]}, index), Path("table"), "table")
    assert Path("table.csv").read_text().splitlines()[0] == header


def test_a_bad_study_raises_the_commands_own_message() -> None:
    Path("study.toml").write_text('analysis = "decompose"\n[model]\nrnak = 2\n')
    refused = command("run", "study.toml")
    with pytest.raises(polyad.InputError, match="line 3.*rank") as from_file:
        polyad.run("study.toml")
    assert refused.stderr == f"error: {from_file.value}\n"

    with pytest.raises(polyad.InputError) as from_dict:
        polyad.run({"analysis": "decompose", "model": {"rnak": 2}}, {"a": low_rank()}, "results")
    assert str(from_file.value) == f"study.toml, line 3: {from_dict.value}"
    assert not Path("results").exists()


@pytest.mark.parametrize(
    "data, cause",
    [
        ({}, "is empty"),
        ([low_rank()], "is a list"),
        ({"a": "a.edf"}, "type str"),
        ({"": low_rank()}, "has the key"),
        ({1: low_rank(), "1": low_rank()}, "twice"),
        ({"a": low_rank(), "b": {"rest": low_rank()}}, "some subjects only"),
    ],
)
def test_data_that_say_nothing_clear_are_refused(data: Any, cause: str) -> None:
    with pytest.raises(polyad.InputError, match=cause):
        polyad.run(STUDY, data)


def test_any_name_comes_back_as_it_was_given() -> None:
    names = ["../up", "a/b", ".hidden", "dot.", "S 01", "s 01", "é目", "{subject}*", "%2F", "=1", "NA", "007", "C:\\"]
    data = {name: (index + 1) * low_rank() for index, name in enumerate(names)}
    results = polyad.run(STUDY, data, "my [1] results")
    assert sorted(results.names) == sorted(results.table("tensors")["tensor"]) == sorted(names)
    sizes = np.array([np.linalg.norm(results.factors(name)["axis2"]) for name in names])
    np.testing.assert_allclose(sizes / sizes[0], np.arange(len(names)) + 1, rtol=1e-2)
    assert os.listdir() == ["my [1] results"]


def test_a_folder_keeps_its_results_until_they_are_overwritten(capsys: pytest.CaptureFixture[str]) -> None:
    first = polyad.run(STUDY, {"a": low_rank()}, "results")
    assert ": done" in capsys.readouterr().err
    again = polyad.run(STUDY, {"a": np.asfortranarray(low_rank())}, "results", progress=False)
    assert again.summary == first.summary
    assert capsys.readouterr().err == ""

    with pytest.raises(polyad.InputError, match="overwrite"):
        polyad.run(STUDY, {"b": low_rank()}, "results")
    assert command("check", "results/study.toml").returncode == 0
    assert polyad.run(STUDY, {"b": low_rank()}, "results", overwrite=True).names == ["b"]
    assert len(list(Path("results").rglob("run-1.npy"))) == 1


def test_runs_without_a_folder_keep_apart_and_find_files_from_the_working_folder() -> None:
    np.save("a.npy", low_rank())
    study = {**STUDY, "input": {"files": Path("a.npy")}}
    first = polyad.run(study)
    second = polyad.run(study, settings={"model.rank": np.int8(1)})
    assert [results.factors()["axis0"].shape for results in (first, second)] == [(6, 2), (6, 1)]
    assert os.listdir() == ["a.npy"]


# It computes for some seconds, and a signal takes a small part of one.
LONG_RUN = """
import numpy, polyad
study = {"analysis": "decompose", "model": {"rank": 8, "tolerance": 0, "max_iterations": 6000}}
data = {name: numpy.random.default_rng(ord(name)).random((50, 50, 50)) for name in "abc"}
"""


def test_ctrl_c_stops_the_command_and_the_same_call_resumes() -> None:
    script = f"""{LONG_RUN}
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
for attempt in range(3):
    try:
        polyad.run(study, data, "results", threads=1)
    except KeyboardInterrupt:
        try:
            os.wait()
        except ChildProcessError:
            print("no child, and results:", os.path.exists("results/summary.json"), file=sys.stderr)
"""
    arguments = [sys.executable, "-c", script]
    with subprocess.Popen(arguments, start_new_session=True, stderr=subprocess.PIPE, text=True) as python:
        lines = python.stderr or []
        # To Python alone, and then to the command too, as from a terminal.
        for send in (os.kill, os.killpg):
            assert any("%" in line for line in lines)
            send(python.pid, signal.SIGINT)
            assert any("The same command resumes" in line for line in lines)
            assert "no child, and results: False\n" in lines
        errors = "".join(lines)
    assert python.returncode == 0, errors

    undisturbed: dict[str, Any] = {}
    exec(LONG_RUN, undisturbed)
    assert_same_factors(polyad.load("results"), polyad.run(undisturbed["study"], undisturbed["data"]))
