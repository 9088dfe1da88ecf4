using System.CommandLine;
using System.CommandLine.Help;
using System.Runtime.InteropServices;
using RealtimeAnalysis.Cli.Output;
using RealtimeAnalysis.Offline;
using RealtimeAnalysis.Offline.Files;

namespace RealtimeAnalysis.Cli;

/// <summary>Runs a command, and turns bad input into one line and an exit code.</summary>
internal static class CommandRunner
{
    public const int BadInput = 1;
    public const int BadUsage = 2;

    public static int Run(RootCommand root, string[] args)
    {
        // Without response files, a name may start with @.
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action is not HelpAction)
        {
            Command command = parsed.CommandResult.Command;
            string cause = command == root ? $"'{args[0]}' is not a command." : parsed.Errors[0].Message.Replace("\n\t", " ").Replace("\r", "");
            Terminal.Error($"{cause} See 'rta {(command == root ? "" : command.Name + " ")}--help'.");
            return BadUsage;
        }

        using PipedInput? pipes = PipedInput.BeginJob();
        using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, DeleteTemporaryFiles);
        using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, DeleteTemporaryFiles);
        using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, DeleteTemporaryFiles);
        using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, DeleteTemporaryFiles);
        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure) when (failure is InputException or IOException or UnauthorizedAccessException)
        {
            Terminal.Error(failure.Message);
            return BadInput;
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            Terminal.Error("there is not enough memory for this input.");
            return BadInput;
        }
        catch (Exception failure) when (failure.GetBaseException() is DllNotFoundException missing)
        {
            Terminal.Error($"a library is missing; docs/packages.md lists those that plots and the window need. {missing.Message.Split(". ")[0]}.");
            return BadInput;
        }

        void DeleteTemporaryFiles(PosixSignalContext signal)
        {
            AtomicFile.DeleteDrafts();
            pipes?.Dispose();
        }
    }
}
