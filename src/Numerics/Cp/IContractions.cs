namespace Polyad.Numerics.Cp;

/// <summary>The MTTKRPs of one tensor, for several models at once. Factors and results are rank x length.</summary>
internal interface IContractions
{
    /// <summary>
    /// Contracts axis 0 with each model's first factor, for <see cref="Mttkrp"/> of every later axis.
    /// </summary>
    void ContractFirstAxis(IReadOnlyList<Matrix[]> models);

    /// <summary>Contracts all later axes with each model's factors, for <see cref="Mttkrp"/> of axis 0.</summary>
    void ContractLaterAxes(IReadOnlyList<Matrix[]> models);

    /// <summary>
    /// Fills <paramref name="result"/> for one of the models last contracted, whose later factors may have changed
    /// since.
    /// </summary>
    void Mttkrp(int model, Matrix[] factors, int axis, double weight, Matrix result);
}
