using System.CommandLine;
using System.Globalization;
using StealthReach.Cli.Arguments;
using StealthReach.Cli.Display;
using StealthReach.Cli.Paper;
using StealthReach.Formats.Results;
using StealthReach.Formats.Tables;
using StealthReach.Synthesis;

namespace StealthReach.Cli.Commands;

internal sealed class PaperCommand : Subcommand
{
    private readonly Option<DesignMethod?> method = CommonOptions.Choice<DesignMethod>(
        "--method",
        "How the designs are found. The default is lmi, the paper's own."
    );

    private readonly Option<string> csv = DesignArguments.Csv();

    public PaperCommand()
        : base("paper", "Compute the three tables of Murguia, Shames, Ruths and Nešić, beside the printed figures.")
    {
        AddAll(method, csv, Json);
    }

    public override int Run(ParseResult parsed, Terminal terminal)
    {
        var options = new DesignOptions { Method = parsed.GetValue(method) ?? DesignMethod.Lmi };
        PaperTable[] tables = terminal.WithProgress(progress =>
            new PaperTables(options, progress, terminal.Cancellation).Compute()
        );
        Print(
            parsed,
            terminal,
            () => Document(options.Method, tables),
            () => Array.ForEach(tables, table => Show(terminal, table))
        );

        if (parsed.GetValue(csv) is { } path)
        {
            CsvWriter.Write(
                path,
                ["table", "row", "column", "value"],
                from table in tables
                from row in table.RowLabels.Index()
                from column in table.Columns
                select new object?[] { table.Key, row.Item, column.Key, column.Values[row.Index] }
            );
        }

        return ExitCode.Done;
    }

    private static string Document(DesignMethod method, PaperTable[] tables) =>
        JsonOutput.Document(json =>
        {
            json.WriteString("method", JsonOutput.Word(method));
            foreach (PaperTable table in tables)
            {
                json.WriteObjects(table.Key, table.RowLabels.Index(), row =>
                {
                    json.WriteString("row", row.Item);
                    foreach ((string key, _, double[] values) in table.Columns)
                    {
                        json.WriteFinite(key, values[row.Index]);
                    }
                });
            }

            json.WriteStrings(
                "notes",
                tables.SelectMany(table => table.Remarks.Select(remark => $"{table.Key}: {remark}"))
            );
        });

    private static void Show(Terminal terminal, PaperTable table)
    {
        static string Cell(double value) =>
            double.IsFinite(value) ? value.ToString("F2", CultureInfo.InvariantCulture) : "-";

        terminal.Say(table.Title);
        terminal.Table(
            ["Sensors", .. table.Columns.Select(column => $">{column.Heading}")],
            table.RowLabels.Select((label, i) => table.Columns.Select(column => Cell(column.Values[i])).Prepend(label))
        );
        foreach (string remark in table.Remarks.Append(""))
        {
            terminal.Say(remark);
        }
    }
}
