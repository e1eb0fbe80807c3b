package dev.bitloom.cli;

import dev.bitloom.error.BitloomException;
import dev.bitloom.internal.text.Version;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** Parses the arguments, runs a subcommand, and turns every failure into one message and an exit status. */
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
public final class Main {
    private static final List<String> COMMANDS =
            List.of("query", "shell", "import", "export", "inspect", "verify", "compare", "completion");

    private Main() {}

    public static void main(String[] args) {
        Jvm.prepare();
        Streams streams = Streams.ofProcess(new FileOutputStream(FileDescriptor.out));
        String rehearsal = System.getProperty("bitloom.rehearse");
        System.exit(rehearsal == null ? run(streams, args) : Rehearsal.run(Path.of(rehearsal)));
    }

    static int run(Streams streams, String... args) {
        try {
            try {
                return parser(streams, args.length == 0 ? "" : args[0])
                        .execute(Stream.of(args).map(Main::notAnOption).toArray(String[]::new));
            } finally {
                streams.flush();
            }
        } catch (RuntimeException | Error e) {
            return fail(streams, e);
        }
    }

    // SQL may begin with a comment.
    private static String notAnOption(String argument) {
        return argument.startsWith("-- ") || (argument.startsWith("--") && argument.contains("\n"))
                ? " ".concat(argument)
                : argument;
    }

    static CommandLine parser(Streams streams, String wanted) {
        CommandLine parser = new CommandLine(new Main());
        parser.getCommandSpec().version("bitloom ".concat(Version.TEXT));
        // Reading the annotations of the other commands would slow every start.
        for (String name : COMMANDS.contains(wanted) ? List.of(wanted) : COMMANDS) {
            parser.addSubcommand(name, command(name, streams));
        }
        return parser.setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(streams.out))
                .setErr(streams.err)
                .setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF))
                .setParameterExceptionHandler((problem, args) -> misuse(streams, problem))
                .setExecutionExceptionHandler((problem, command, parsed) -> fail(streams, problem));
    }

    private static Object command(String name, Streams streams) {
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

    private static int misuse(Streams streams, ParameterException problem) {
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

    static int fail(Streams streams, Throwable failure) {
        Throwable cause = failure instanceof UncheckedIOException wrapped ? wrapped.getCause() : failure;
        String message = String.valueOf(cause == null ? null : cause.getMessage());
        if (cause instanceof IOException && message.toLowerCase(Locale.ROOT).contains("pipe")) {
            // The reader has all that it wants, as with head.
            return CommandLine.ExitCode.OK;
        }
        streams.error(
                switch (cause) {
                    case BitloomException _, SQLException _ -> message;
                    case IOException _ -> "Cannot read the input or write the output: " + message + ".";
                    case OutOfMemoryError _ ->
                        "Out of memory (" + message + "). Give Java more, for example with JAVA_OPTS=-Xmx8g.";
                    case null, default ->
                        "Internal error: " + failure + ". JAVA_OPTS=-Dbitloom.debug=true shows where.";
                });
        if (Boolean.getBoolean("bitloom.debug")) {
            failure.printStackTrace(streams.err);
        }
        return CommandLine.ExitCode.SOFTWARE;
    }
}
