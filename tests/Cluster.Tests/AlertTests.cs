namespace Polyad.Cluster.Tests;

public class AlertTests
{
    /// <summary>Prometheus evaluates the alerts on made-up series, one value a minute.</summary>
    [Theory]
    [InlineData("1", "50", "100", "")]
    [InlineData("1", "500", "0", "")]
    [InlineData("1", "90", "100", "PolyadStoreNearlyFull")]
    [InlineData("0", "50", "100", "PolyadStoreUnusable")]
    public void TheStoresAlertsFireOnlyWhenItIsInTrouble(string healthy, string bytes, string limit, string alert)
    {
        const string Query = "count by (alertname) (ALERTS{alertname=~\"PolyadStore.*\", alertstate=\"firing\"})";
        var expected = alert == "" ? "" : $"{{ labels: '{{alertname=\"{alert}\"}}', value: 1 }}";
        using var folder = new ScratchFolder();
        folder.Write(
            "test.yml",
            $$"""
            rule_files: ['{{Path.Combine(Manifests.Deploy, "monitoring", "alerts.yml")}}']
            tests:
              - interval: 1m
                input_series:
                  - { series: polyad_store_healthy, values: {{healthy}}+0x20 }
                  - { series: polyad_store_bytes, values: {{bytes}}+0x20 }
                  - { series: polyad_store_limit_bytes, values: {{limit}}+0x20 }
                promql_expr_test:
                  - { expr: '{{Query}}', eval_time: 20m, exp_samples: [{{expected}}] }
            """
        );
        var (status, output, error) = Prerequisite.Run(
            Prerequisite.Program("promtool"),
            "test",
            "rules",
            folder["test.yml"]
        );
        Assert.True(status == 0, output + error);
    }
}
