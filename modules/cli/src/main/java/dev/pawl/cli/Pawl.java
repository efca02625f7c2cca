package dev.pawl.cli;

import dev.pawl.analytics.Cadence;
import dev.pawl.cli.backtest.BacktestCommands;
import dev.pawl.cli.dashboard.DashboardCommands;
import dev.pawl.cli.demo.DemoCommand;
import dev.pawl.cli.export.ExportCommands;
import dev.pawl.cli.risk.RiskCommands;
import dev.pawl.cli.solve.SolveCommands;
import dev.pawl.cli.stream.StreamCommands;
import dev.pawl.cli.support.ExitStatus;
import dev.pawl.cli.support.PawlCommand;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.time.Moment;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point. Results go to standard output; messages and progress to standard error. */
@Command(
        name = "pawl",
        description = "An event-driven risk engine for exotic equity options.",
        mixinStandardHelpOptions = true,
        versionProvider = Pawl.Version.class,
        scope = ScopeType.INHERIT,
        usageHelpAutoWidth = true,
        sortOptions = false,
        footer = "%nExit status: 0 on success, 1 if any event was rejected or there is no answer, 2 for a wrong call.")
public final class Pawl implements PawlCommand.Root {
    private static final List<Class<?>> COMMANDS = Stream.of(
                    List.<Class<?>>of(
                            DemoCommand.class,
                            PriceCommand.class,
                            ReplayCommand.class,
                            CompareCommand.class,
                            CalibrateCommand.class,
                            EnginesCommand.class),
                    RiskCommands.ALL,
                    SolveCommands.ALL,
                    BacktestCommands.ALL,
                    DashboardCommands.ALL,
                    StreamCommands.ALL,
                    ExportCommands.ALL)
            .flatMap(List::stream)
            .toList();

    private final OutputStream out;

    private Pawl(OutputStream out) {
        this.out = out;
    }

    public static void main(String[] args) {
        // An error that ends this thread must end the process too, or a broker's threads would keep it alive.
        Thread.currentThread().setUncaughtExceptionHandler((thread, error) -> {
            thread.getThreadGroup().uncaughtException(thread, error);
            Runtime.getRuntime().halt(ExitStatus.REJECTED);
        });
        System.exit(run(args, new FileOutputStream(FileDescriptor.out), new FileOutputStream(FileDescriptor.err)));
    }

    /** Runs one command and returns its exit status. */
    public static int run(String[] args, OutputStream stdout, OutputStream stderr) {
        OutputStream out = new BufferedOutputStream(stdout, 1 << 16);
        PrintWriter err = new PrintWriter(new OutputStreamWriter(stderr, StandardCharsets.UTF_8), true);
        CommandLine line = new CommandLine(new Pawl(out));
        commandsFor(args).forEach(line::addSubcommand);
        line.setOut(new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)))
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Moment.class, converter(Moment::parse))
                .registerConverter(Cadence.class, converter(Cadence::parse))
                .setParameterExceptionHandler(FailureHandler::wrongCall)
                .setExecutionExceptionHandler(FailureHandler::failed);
        try {
            return line.execute(args);
        } finally {
            line.getOut().flush();
            err.flush();
        }
    }

    @Override
    public OutputStream out() {
        return out;
    }

    /** Setting up a command takes reflection, so only the one named is set up, if one is. */
    private static List<Class<?>> commandsFor(String[] args) {
        return COMMANDS.stream()
                .filter(command -> args.length > 0
                        && command.getAnnotation(Command.class).name().equals(args[0]))
                .findFirst()
                .<List<Class<?>>>map(List::of)
                .orElse(COMMANDS);
    }

    private static <T> CommandLine.ITypeConverter<T> converter(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (InvalidInputException e) {
                throw new CommandLine.TypeConversionException(e.getMessage());
            }
        };
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "pawl "
                        + Objects.requireNonNullElse(
                                Pawl.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }
}
