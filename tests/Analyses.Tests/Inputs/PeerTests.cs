using Polyad.Formats.Sources;
using Polyad.Inputs.Recordings;
using Polyad.Inputs.Settings;
using Polyad.Numerics;
using Polyad.Studies;
using static Polyad.Analyses.Tests.Inputs.InputFolder;

namespace Polyad.Analyses.Tests.Inputs;

public sealed class PeerTests : IDisposable
{
    private readonly InputFolder folder = new();

    [Fact]
    public async Task TensorsOfRealEegEqualSciPys()
    {
        var data = Prerequisite.SharedData("eegmmidb");
        Prerequisite.Python(
            """
            import sys, mne, numpy as np
            from scipy import signal
            out, data = sys.argv[1:]
            def read(run):
                raw = mne.io.read_raw_edf(f'{data}/S001/S001R{run}.edf', verbose='error')
                x = raw.get_data() * 1e6
                return x - x.mean(0), raw.annotations
            f, t, power = signal.spectrogram(read('02')[0], 160, np.hamming(480), noverlap=320, nfft=800)
            np.save(f'{out}/stft.npy', power[:, 20:66])
            np.save(f'{out}/times.npy', t)
            x, notes = read('03')
            trials = np.array([x[:, round(note['onset'] * 160):][:, :560] for note in notes])
            power = np.mean([signal.spectrogram(trials, 160, taper, noverlap=64)[2] for taper in signal.windows.dpss(80, 2, 3)], 0)
            np.save(f'{out}/multitaper.npy', np.log10(power[:, :, 4:16]))
            """,
            folder.Root,
            data
        );
        var average = new PreprocessSettings { Reference = ["average"] };

        var stft = await folder.OneAsync(new(new() { Files = [$"{data}/S001/*R02.edf"] }, average, new()));
        Assert.Equal([64, 46, 59], stft.Tensor.Shape);
        Assert.Equal(folder.Load("times.npy"), stft.Tensor.Times);
        Assert.InRange(
            folder.Load("stft.npy").Zip(stft.Values, (expected, actual) => Math.Abs(actual / expected - 1)).Max(),
            0,
            1e-6
        );

        var transform = new TransformSettings
        {
            Method = TransformMethod.Multitaper,
            Band = new(8, 30),
            Window = 0.5,
            Step = 0.1,
            Output = TransformOutput.Log,
        };
        var epochs = new EpochSettings
        {
            Classes = new() { ["move"] = ["T1", "T2"], ["rest"] = ["T0"] },
            Window = new(0, 3.5),
        };
        var trials = await folder.OneAsync(
            Trials(new(new() { Files = [$"{data}/S001/*R03.edf"] }, average, transform), epochs)
        );
        AssertClose(folder.Load("multitaper.npy"), trials.Values, 1e-6);
        Assert.Equal(15, trials.Tensor.Trials!.Labels.Sum());
    }

    [Fact]
    public void PreprocessingEqualsMnesAndSciPys()
    {
        Prerequisite.Python(
            """
            import sys, mne, numpy as np
            from scipy import signal
            mne.set_log_level('error')
            out = sys.argv[1]
            x = np.random.default_rng(1).normal(size=(32, 6000)).cumsum(1)
            sites = np.array(list(mne.channels.make_standard_montage('biosemi32').get_positions()['ch_pos'].values()))
            np.save(f'{out}/x.npy', x)
            np.save(f'{out}/sites.npy', 1000 * sites + [0, 5, 40])
            np.save(f'{out}/band.npy', mne.filter.filter_data(x, 250, 1, 40))
            np.save(f'{out}/low.npy', mne.filter.filter_data(x, 250, None, 30))
            np.save(f'{out}/high.npy', mne.filter.filter_data(x, 250, 0.5, None))
            np.save(f'{out}/notch.npy', mne.filter.notch_filter(x, 250, [50, 100]))
            np.save(f'{out}/slow.npy', signal.resample_poly(x, 2, 5, axis=1, padtype='antireflect'))
            names = [str(i) for i in range(32)]
            raw = mne.io.RawArray(x, mne.create_info(names, 250, 'eeg'))
            raw.set_montage(mne.channels.make_dig_montage(dict(zip(names, sites)), coord_frame='head'))
            np.save(f'{out}/csd.npy', mne.preprocessing.compute_current_source_density(raw, (0, 0, 0, 0.095)).get_data() / 1e4)
            """,
            folder.Root
        );

        AssertClose(folder.Load("band.npy"), Preprocessed(new() { Bandpass = new Interval(1, 40) }), 1e-9);
        AssertClose(folder.Load("low.npy"), Preprocessed(new() { Bandpass = new Interval(0, 30) }), 1e-9);
        AssertClose(folder.Load("high.npy"), Preprocessed(new() { Highpass = 0.5 }), 1e-9);
        AssertClose(folder.Load("notch.npy"), Preprocessed(new() { Notch = [50, 100] }), 1e-9);
        AssertClose(folder.Load("slow.npy"), Preprocessed(new() { Resample = 100 }), 1e-3);
        AssertClose(folder.Load("csd.npy"), Preprocessed(new() { Reference = ["csd"] }), 1e-6);
    }

    public void Dispose() => folder.Dispose();

    private double[] Preprocessed(PreprocessSettings settings)
    {
        var files = new DiskFiles(folder.Root);
        var input = new InputSettings
        {
            Files = ["x.npy"],
            Axes = ["channel", "time"],
            Rate = 250,
            Positions = "sites.npy",
        };
        SignalSource source = SubjectInputs.Find(new InputRequest(input, settings), files).Recordings[0].Source;
        using var signals = source.Preprocessing.Apply(source.Runs[0].Open(files), source.Runs[0]);
        var values = new Matrix(32, (int)signals.Samples);
        signals.Read([.. Enumerable.Range(0, 32)], 0, values.Columns, values.Values);
        return values.Values;
    }
}
