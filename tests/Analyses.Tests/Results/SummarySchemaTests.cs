using Polyad.Analyses.Catalog;

namespace Polyad.Analyses.Tests.Results;

public class SummarySchemaTests
{
    [Fact]
    public void ThePublishedSchemaIsCurrent()
    {
        var path = Path.Combine(Prerequisite.Repository, "docs", "summary.schema.json");
        if (Environment.GetEnvironmentVariable("POLYAD_UPDATE_DOCS") is not null)
        {
            File.WriteAllText(path, SummarySchema.Text());
        }

        Assert.True(
            File.ReadAllText(path).ReplaceLineEndings("\n") == SummarySchema.Text(),
            "docs/summary.schema.json is out of date. Run this test with POLYAD_UPDATE_DOCS=1."
        );
    }
}
