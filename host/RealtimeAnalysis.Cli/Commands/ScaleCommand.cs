using System.CommandLine;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Offline.Files;
using RealtimeAnalysis.Offline.Scala;

namespace RealtimeAnalysis.Cli.Commands;

internal static class ScaleCommand
{
    public static Command Create()
    {
        Argument<string> file = new("SCL") { Description = "A scale as .scl, .ascl or .tun." };
        Option<string?> map = Options.File("--kbm", "A Scala keyboard map.");
        Option<bool> json = Options.Json();
        Command command = new("scale", "Print a Scala scale and the frequency that it gives each key.") { file, map, json };
        command.SetAction(given =>
        {
            var scale = ScalaScale.Read(given.GetRequiredValue(file));
            double[] hertz = scale.Frequencies(given.GetValue(map) is string path ? KeyboardMap.Read(path) : null);
            (given.GetValue(json) ? PrintJson : (Action<ScalaScale, double[]>)PrintTables)(scale, hertz);
        });
        return command;
    }

    private static void PrintJson(ScalaScale scale, double[] hertz) => Json.PrintObject(json =>
    {
        json.WriteString("description", scale.Description);
        json.Key("cents").Numbers(scale.Cents);
        json.Key("frequencies").Numbers(hertz);
    });

    private static void PrintTables(ScalaScale scale, double[] hertz)
    {
        Console.WriteLine(TextFile.Printable(scale.Description));
        Table.Print(["Degree", "Cents", "Step"], scale.Cents.Select((cents, index) => new[] { $"{index + 1}", $"{cents:0.000}", $"{cents - scale.CentsOf(index):0.000}" }));
        Console.WriteLine();
        Table.Print(["Key", "Hertz"], hertz.Select((value, key) => new[] { $"{key}", double.IsNaN(value) ? "-" : $"{value:0.000}" }));
    }
}
