using System.Reflection;
using Polyad.Tasks.Storage;

namespace Polyad.Tasks.Workflows;

/// <summary>All that a silo knows of the analyses: how to run a study, and where its tasks are declared.</summary>
internal interface IWorkflows
{
    /// <summary>Differs between any two releases whose results may differ.</summary>
    string Release { get; }

    Revisions Revisions { get; }

    /// <summary>Those whose tasks, steps and results may arrive from another silo.</summary>
    IReadOnlyList<Assembly> Assemblies { get; }

    /// <param name="study">The text of a study file.</param>
    /// <param name="fileName">For messages.</param>
    Task<JobResult> RunAsync(string study, string fileName, Job job, InputFile[] inputs);
}

/// <param name="Files">The whole results folder but study.toml, whose paths depend on where the folder lies.</param>
/// <param name="Findings">The report's opening sentences.</param>
internal sealed record JobResult(ResultFile[] Files, string[] Findings, string[] Warnings)
{
    /// <summary>
    /// Whether parts of it failed. Their cause may pass, so submitting the job again tries them again.
    /// </summary>
    public bool HasFailures { get; init; }
}

/// <summary>One file of a results folder, waiting in the store.</summary>
internal sealed record ResultFile(string Path, StoreKey Key);
