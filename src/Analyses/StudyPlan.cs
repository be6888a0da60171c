namespace Polyad.Analyses;

/// <summary>What <c>polyad check</c> prints.</summary>
/// <param name="Tasks">The work in words, such as "5 starts at rank 10".</param>
internal sealed record StudyPlan(PlannedTensor[] Tensors, string[] Tasks, long MemoryBytes, long DiskBytes, string[] Warnings);

/// <param name="Shape">In the order that results use: channel, frequency, time.</param>
internal sealed record PlannedTensor(string Name, int Files, string[] Axes, int[] Shape);
