using System.CommandLine;
using System.CommandLine.Parsing;
using StealthReach.Cli.Display;
using StealthReach.Formats;
using StealthReach.Formats.Models;
using StealthReach.Synthesis;
using StealthReach.Systems;

namespace StealthReach.Cli.Arguments;

/// <summary>The options that design, tradeoff, protect and game share.</summary>
internal sealed class DesignArguments
{
    private readonly Option<DesignObjective?> objective = CommonOptions.Choice<DesignObjective>(
        "--objective",
        "The metric to improve. The default is volume. margin is the share of the way to a limit that is used."
    );

    private readonly Option<DesignMethod?> method = CommonOptions.Choice<DesignMethod>(
        "--method",
        "refined (the default) improves the metric itself. lmi is the paper's design."
    );

    private readonly Option<double?> gamma = CommonOptions.Positive(
        "--gamma",
        "The largest L2 gain allowed, in place of the model's."
    );

    private readonly Option<double?> effort = CommonOptions.Positive(
        "--effort",
        "A factor on the work that a refinement may do. The default is 1."
    );

    private readonly Option<TunedParts?> tune = new("--tune")
    {
        Description = "Change only these of controller, observer and monitor, as in observer,monitor. All by default.",
        HelpName = "PARTS",
        CustomParser = Parts,
    };

    private readonly Option<bool> free = new("--free")
    {
        Description = "Allow any controller. By default a PID stays a PID, and integral action stays.",
    };

    private readonly Option<bool> keepOrder = new("--keep-order")
    {
        Description = "Keep the order of the present controller.",
    };
    private readonly Option<int?> threads = CommonOptions.Count(
        "--threads",
        "The most threads to use. The result is the same for any number.",
        least: 1
    );
    private readonly Option<bool> json = CommonOptions.Json();
    private readonly Option<string> csv = Csv();
    private readonly Option<string>? output;

    /// <summary>
    /// Adds the options. A command with no <paramref name="writes"/> makes many designs, for many values of γ.
    /// </summary>
    public DesignArguments(Command command, string? writes)
    {
        output = writes is null
            ? null
            : CommonOptions.Output($"Write {writes} as a complete model (.yaml or .json).", "MODEL");
        Option?[] all =
        [
            objective,
            writes is null ? null : method,
            writes is null ? null : gamma,
            tune,
            free,
            keepOrder,
            effort,
            threads,
            output,
            csv,
            json,
        ];
        foreach (Option option in all.OfType<Option>())
        {
            command.Add(option);
        }
    }

    /// <summary>The options that mean something only where a design is made.</summary>
    public Option[] ForDesigns =>
        [method, gamma, tune, free, keepOrder, effort, .. output is null ? Array.Empty<Option>() : [output]];

    public Option Objective => objective;

    public static Option<string> Csv() =>
        new("--csv") { Description = "Also write the table of results as CSV.", HelpName = "FILE" };

    /// <summary>Throws if one of the options was typed, although it would have no effect.</summary>
    public static void Refuse(ParseResult parsed, IEnumerable<Option> options, string why)
    {
        foreach (Option option in options.Where(option => parsed.GetResult(option) is { Implicit: false }))
        {
            throw new ModelException("", $"{option.Name} {why}");
        }
    }

    /// <summary>The options as given. The output's name is checked now, and not after the work.</summary>
    public DesignOptions Options(ParseResult parsed)
    {
        if (OutputPath(parsed) is { } path)
        {
            ModelFile.RequireModelName(path);
        }

        return new DesignOptions
        {
            Objective = parsed.GetValue(objective) ?? default,
            Method = parsed.GetValue(method) ?? default,
            Gamma = parsed.GetValue(gamma),
            Tune = parsed.GetValue(tune) ?? TunedParts.All,
            Free = parsed.GetValue(free),
            KeepOrder = parsed.GetValue(keepOrder),
            Effort = parsed.GetValue(effort) ?? 1,
            Threads = parsed.GetValue(threads) ?? Environment.ProcessorCount,
        };
    }

    /// <summary>Prints the result as JSON or for people, and then writes the files that were asked for.</summary>
    public void Deliver(
        ParseResult parsed,
        Terminal terminal,
        Func<string> document,
        Action show,
        Action<string> writeCsv,
        LoopModel? design
    )
    {
        if (parsed.GetValue(json))
        {
            terminal.Out.WriteLine(CommandTerms.In(document()));
        }
        else
        {
            show();
        }

        if (design is not null && OutputPath(parsed) is { } path)
        {
            ModelFile.Save(design, path);
            terminal.Error.WriteLine(Terminal.Printable($"Wrote the design to {path}."));
        }
        else if (design is not null && !parsed.GetValue(json))
        {
            terminal.Error.WriteLine("The design was not saved. Add -o FILE.yaml to keep it.");
        }

        if (parsed.GetValue(csv) is { } table)
        {
            writeCsv(table);
        }
    }

    private static TunedParts? Parts(ArgumentResult result)
    {
        string text = result.Tokens[0].Value;
        TunedParts[] parts = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), word =>
            Array.Find(Enum.GetValues<TunedParts>(), part => $"{part}".Equals(word, StringComparison.OrdinalIgnoreCase))
        );
        if (parts.Contains(default))
        {
            result.AddError($"--tune takes controller, observer and monitor, with commas between, but got '{text}'.");
            return null;
        }

        return parts.Aggregate((all, part) => all | part);
    }

    private string? OutputPath(ParseResult parsed) => output is null ? null : parsed.GetValue(output);
}
