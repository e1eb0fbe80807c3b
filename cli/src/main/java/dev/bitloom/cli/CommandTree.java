package dev.bitloom.cli;

import dev.bitloom.internal.client.Version;
import dev.bitloom.internal.tablefile.FileLocation;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The commands and their options, as picocli parses them. */
@Command(
        name = "bitloom",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        description = "Queries Parquet, Arrow, CSV and .loom files as compressed columns.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bitloom query \"SELECT origin, avg(delay) FROM 'flights.parquet' GROUP BY origin\"",
            "  bitloom import flights.parquet flights.loom",
            "  bitloom shell flights.loom",
            "  bitloom query --help",
            "",
            "Exit status: 0 on success, 1 on a failure or a mismatch, 2 on wrong usage."
        })
final class CommandTree {
    private static final List<String> COMMANDS =
            List.of("query", "shell", "import", "export", "inspect", "verify", "compare", "completion");

    private CommandTree() {}

    /** Runs the command that the arguments name, and returns its exit status. */
    static int execute(StandardStreams streams, String... args) {
        // Picocli would load java.sql and java.time by reflection for converters that no option uses.
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        if (args.length > 0 && args[0].equals("help")) {
            return args.length > 1 && COMMANDS.contains(args[1])
                    ? execute(streams, args[1], "--help")
                    : execute(streams, "--help");
        }
        return parser(streams, args.length == 0 ? "" : args[0])
                .execute(Stream.of(args).map(CommandTree::notAnOption).toArray(String[]::new));
    }

    // SQL may begin with a comment.
    private static String notAnOption(String argument) {
        return argument.startsWith("-- ") || (argument.startsWith("--") && argument.contains("\n"))
                ? " ".concat(argument)
                : argument;
    }

    static CommandLine parser(StandardStreams streams, String wanted) {
        CommandLine parser = new CommandLine(new CommandTree());
        parser.getCommandSpec().version("bitloom ".concat(Version.TEXT));
        // Reading the annotations of the other commands would slow every start.
        for (String name : COMMANDS.contains(wanted) ? List.of(wanted) : COMMANDS) {
            parser.addSubcommand(name, command(name, streams));
        }
        return parser.setExpandAtFiles(false)
                .registerConverter(Path.class, text -> Path.of(FileLocation.expandHome(text)))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(streams.out))
                .setErr(streams.err)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setParameterExceptionHandler((problem, args) -> misuse(streams, problem))
                .setExecutionExceptionHandler((problem, command, parsed) -> Main.fail(streams, problem));
    }

    private static Object command(String name, StandardStreams streams) {
        return switch (name) {
            case "query" -> new QueryCommand(streams);
            case "shell" -> new ShellCommand(streams);
            case "import" -> new ImportCommand(streams);
            case "export" -> new ExportCommand(streams);
            case "inspect" -> new InspectCommand(streams);
            case "verify" -> new VerifyCommand(streams);
            case "compare" -> new CompareCommand(streams);
            default -> new CompletionCommand(streams);
        };
    }

    private static int misuse(StandardStreams streams, ParameterException problem) {
        CommandLine command = problem.getCommandLine();
        if (command.getParent() == null
                && command.getParseResult() != null
                && command.getParseResult().originalArgs().isEmpty()) {
            command.usage(streams.err);
        } else {
            streams.error(String.valueOf(problem.getMessage()));
            CommandLine.UnmatchedArgumentException.printSuggestions(problem, streams.err);
            streams.error("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return CommandLine.ExitCode.USAGE;
    }
}
