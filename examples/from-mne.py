"""From eegmat's files through MNE to a contrast and a scalp map.

    python from-mne.py [EEGMAT_FOLDER [RESULTS_FOLDER]]
"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import mne
import pandas as pd

import polyad

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).resolve().parents[2] / "shared/data/eegmat"
out = Path(sys.argv[2] if len(sys.argv) > 2 else "results")


def read(name: str) -> mne.io.BaseRaw:
    raw = mne.io.read_raw_edf(folder / name, exclude=["EEG A2-A1", "ECG ECG"], verbose="error")
    raw.rename_channels(lambda channel: channel.removeprefix("EEG "))
    return raw.set_montage("standard_1020")


subjects = [path.name.removesuffix("_1.edf") for path in sorted(folder.glob("Subject*_1.edf"))]
data = {subject: {"rest": read(f"{subject}_1.edf"), "task": read(f"{subject}_2.edf")} for subject in subjects}
study = {
    "analysis": "cohort",
    "design": {"participants": pd.read_csv(folder / "subject-info.csv")},
    "contrasts": {"arithmetic": {"conditions": ["task", "rest"]}},
}
results = polyad.run(study, data, out)
print(results)

contrasts = results.table("contrasts")
print(contrasts[["component", "effect", "ci_low", "ci_high", "p_corrected"]].to_string(index=False))

# The map of the component whose change is clearest.
clearest = contrasts.loc[contrasts["statistic"].abs().idxmax()]
evoked = results.evoked(clearest["component"])
component = results.summary["components"][clearest["component"]]
peak = f"{component['peak_frequency']:g} Hz at {component['peak_channel']}"
figure, axes = plt.subplots(figsize=(5, 5))
mne.viz.plot_topomap(evoked.data[:, 0], evoked.info, axes=axes, show=False)
axes.set_title(f"{peak}: task is {clearest['effect']:.2f} of rest, p = {clearest['p_corrected']:.2g}")
figure.savefig(out / "arithmetic.png")
print(f"Scalp map: {out / 'arithmetic.png'}")
