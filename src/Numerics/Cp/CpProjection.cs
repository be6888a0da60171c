using Polyad.Numerics.Kernels;

namespace Polyad.Numerics.Cp;

/// <summary>
/// The time courses of fixed components: for each frame X (channel x frequency), minimises |X Sᵀ - Σr t[r] a_r b_rᵀ|²
/// over t ≥ 0. It is the solver's own column update, repeated until it has settled. S blurs the frequencies as the fit
/// did.
/// </summary>
internal sealed class CpProjection
{
    private const int Repeats = 200;

    /// <summary>Component x (channel, frequency).</summary>
    private readonly Matrix templates;
    private readonly Matrix gram;

    /// <param name="maps">Channel x component.</param>
    /// <param name="spectra">Frequency x component.</param>
    /// <param name="blur">S, or null for none.</param>
    public CpProjection(Matrix maps, Matrix spectra, Matrix? blur = null)
    {
        var seen = blur?.TransposeTimes(spectra) ?? spectra;
        templates = Matrix.Create(maps.Columns, maps.Rows * spectra.Rows, (component, entry) =>
            maps[entry / spectra.Rows, component] * seen[entry % spectra.Rows, component]
        );
        var ofMaps = maps.TransposeTimes(maps);
        var ofSpectra = spectra.TransposeTimes(spectra);
        gram = Matrix.Create(maps.Columns, maps.Columns, (first, second) =>
            ofMaps[first, second] * ofSpectra[first, second]
        );
    }

    /// <param name="frames">Frame x (channel, frequency), in any unit.</param>
    /// <returns>Frame x component, and the sum of squares that they explain.</returns>
    public (Matrix Courses, double Explained) Of(Matrix frames)
    {
        // The update takes its numbers to be of order one.
        var products = templates.TimesTranspose(frames);
        var unit = products.Values.Max() is > 0 and var largest ? largest : 1;
        Vectors.Scale(products.Values, 1 / unit, products.Values);
        var courses = new Matrix(products.Rows, products.Columns);
        new FactorUpdate(Nonnegative: true, new AxisPenalty(), Repeats).Apply(courses, products, gram, 0, gram.Rows);

        var explained =
            2 * Vectors.Dot<double>(courses.Values, products.Values)
            - Vectors.Dot<double>(courses.Values, gram.Times(courses).Values);
        Vectors.Scale(courses.Values, unit, courses.Values);
        return (courses.Transpose(), explained * unit * unit);
    }
}
