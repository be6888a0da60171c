using System.Data.Common;

namespace Polyad.Silo.Database;

internal static class Commands
{
    /// <param name="values">For @p0, @p1 and so on.</param>
    public static DbCommand Command(this DbConnection connection, string sql, params object[] values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = FormattableString.Invariant($"p{index}");
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        return command;
    }

    /// <inheritdoc cref="Command"/>
    public static object? Scalar(this DbTransaction transaction, string sql, params object[] values)
    {
        using var command = transaction.Connection!.Command(sql, values);
        command.Transaction = transaction;
        return command.ExecuteScalar();
    }
}
