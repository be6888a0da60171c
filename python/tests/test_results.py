"""A cohort with conditions and a design, and what comes back from it."""

import html
import re
import subprocess
import sys
from pathlib import Path

import mne
import numpy as np
import pandas
import pytest

import polyad
from support import REPOSITORY, SITES, recording

PEOPLE = pandas.DataFrame({"patient": [True, False] * 4, "age": [20.5, np.nan, *range(30, 36)]}, [*"abcdefgh"])


@pytest.fixture(scope="module")
def results(tmp_path_factory: pytest.TempPathFactory) -> polyad.Results:
    data = {
        name: {"eyes/shut": [recording(seed, 20), recording(seed + 10, 20)], "open": recording(seed + 20, 10)}
        for seed, name in enumerate(PEOPLE.index)
    }
    contrasts = {
        "eyes": {"conditions": ("eyes/shut", "open")},
        "ill": {"column": "patient", "groups": ["True", "False"]},
    }
    study = {"analysis": "cohort", "design": PEOPLE, "contrasts": contrasts, "model": {"rank": 2}}
    return polyad.run(study, data, tmp_path_factory.mktemp("results"))


def alpha_of(results: polyad.Results) -> int:
    return [component["kind"] for component in results.summary["components"]].index("rhythm")


def test_a_planted_ratio_comes_back_beside_the_designs_columns(results: polyad.Results) -> None:
    contrast = results.table("contrasts").set_index(["name", "component"]).loc["eyes", alpha_of(results)]
    assert contrast["effect"] == pytest.approx(2, rel=0.05)
    assert contrast["significant"]
    people = results.table("amplitudes").drop_duplicates("subject").set_index("subject")
    pandas.testing.assert_frame_equal(people[PEOPLE.columns], PEOPLE, check_names=False)


def test_factors_come_in_the_tensors_order(results: polyad.Results) -> None:
    factors = results.factors("a")
    assert list(factors) == ["channel", "frequency", "time"]
    assert results.summary["axes"]["frequency"][factors["frequency"][:, alpha_of(results)].argmax()] == 10


def test_a_component_is_an_evoked_that_mne_can_draw(results: polyad.Results) -> None:
    evoked = results.evoked(alpha_of(results))
    assert evoked.ch_names == SITES
    np.testing.assert_array_equal(evoked.data[:, 0], results.factors("c")["channel"][:, alpha_of(results)])
    np.testing.assert_allclose(
        [channel["loc"][:3] for channel in evoked.info["chs"]],
        [channel["loc"][:3] for channel in recording().set_montage("standard_1020").info["chs"]],
        atol=1e-6,
    )
    assert evoked.plot_topomap(show=False).axes[0].images


def test_what_is_not_there_is_refused_with_what_is(results: polyad.Results) -> None:
    for ask, remedy in [
        (results.factors, "a, b, c"),
        (lambda: results.factors("z"), "a, b, c"),
        (lambda: results.table("../summary"), "amplitudes, "),
        (lambda: results.array("maps"), "none"),
        (lambda: results.evoked(2), "2 shared maps"),
        (lambda: polyad.load("nowhere"), "finished run"),
    ]:
        with pytest.raises(polyad.InputError, match=remedy):
            ask()


def test_a_notebook_gets_the_whole_report_in_a_frame(results: polyad.Results) -> None:
    frame = re.fullmatch(r'<iframe srcdoc="([^"<>]*)"[^<>]*></iframe>', results._repr_html_())
    assert frame
    assert html.unescape(frame[1]).replace('<base href="about:srcdoc">', "") == results.report.read_text("utf-8")
    assert results.summary["findings"][0]["text"] in repr(results)


def test_results_of_a_whole_study_need_no_name() -> None:
    data = {seed: mne.make_fixed_length_epochs(recording(seed), duration=2) for seed in range(3)}
    results = polyad.run({"analysis": "states", "model": {"states": 2, "channel_rank": 3}}, data)
    assert results.array("maps").shape == (2, len(SITES), len(SITES))
    np.testing.assert_array_equal(results.evoked(1).data[:, 0], results.factors()["channel"][:, 1])


def test_the_example_finds_that_alpha_falls_during_arithmetic(shared: Path) -> None:
    subprocess.run([sys.executable, REPOSITORY / "examples/from-mne.py", shared / "eegmat", "results"], check=True)
    results = polyad.load("results")
    clearest = results.table("contrasts").sort_values("statistic").iloc[0]
    assert clearest["significant"] and clearest["effect"] < 0.8
    assert 8 <= results.summary["components"][clearest["component"]]["peak_frequency"] <= 12
    assert results.evoked(clearest["component"]).get_peak()[0] in ("O1", "O2", "Pz", "P3", "P4")
    assert Path("results/arithmetic.png").read_bytes().startswith(b"\x89PNG")
