using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Polyad.Formats.Sources;
using Polyad.Numerics;
using Polyad.Signals.Recordings;
using Polyad.Tasks.Workflows;

namespace Polyad.Inputs.Tensors;

/// <summary>One subject's way to its tensor.</summary>
internal interface ITensorPlan
{
    SubjectTensor Tensor { get; }

    Task<SubjectTensor> PrepareAsync(Job job);
}
