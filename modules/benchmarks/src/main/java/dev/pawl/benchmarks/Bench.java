package dev.pawl.benchmarks;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code pawl bench}. Each throughput or load run gets its own process, so that none inherits another's compiled code
 * or garbage.
 */
@Command(
        name = "pawl bench",
        description = "Run benchmarks, and print their figures as Markdown tables.",
        mixinStandardHelpOptions = true,
        usageHelpAutoWidth = true)
public final class Bench implements Callable<Integer> {
    private static final List<String> NAMES = List.of(
            "desk",
            "desk-skew",
            "desk-kafka",
            "risk-kafka",
            "kernels",
            "ticks",
            "startup",
            "kafka",
            "scale",
            "solves",
            "chains",
            "heston",
            "notes",
            "quad-tables",
            "soak");

    @Parameters(
            paramLabel = "NAME",
            description =
                    "Any of desk, desk-skew, desk-kafka, risk-kafka, kernels, ticks, startup, kafka, scale, solves, chains, heston, notes, quad-tables and soak. Default: all but soak, which takes an hour.")
    private List<String> names = new ArrayList<>();

    @Option(names = "--short", description = "Smaller books and shorter runs, for a quick look.")
    private boolean isShort;

    @Option(
            names = "--log",
            paramLabel = "FILE",
            description =
                    "For ticks, desk-kafka and risk-kafka: replay this event log instead of generated ones. May be repeated.")
    private List<Path> logs = new ArrayList<>();

    @Option(
            names = "--surface",
            paramLabel = "FILE",
            description =
                    "For desk and desk-kafka: also run on this real surface, a JSON array of {days, moneyness, vols}.")
    private @Nullable Path surface;

    @Option(
            names = "--chain",
            paramLabel = "SYMBOL=FILE",
            description = "For chains: fit this option chain instead of invented ones. May be repeated.")
    private List<String> chains = new ArrayList<>();

    public static void main(String[] args) {
        CommandLine line = new CommandLine(new Bench()).setExecutionExceptionHandler((failure, command, parsed) -> {
            command.getErr().println("pawl bench: " + failure.getMessage());
            return 1;
        });
        System.exit(line.execute(args));
    }

    @Override
    public Integer call() throws Exception {
        for (String name : names) {
            if (!NAMES.contains(name)) {
                System.err.println(
                        "pawl bench: there is no benchmark \"" + name + "\"; choose from " + String.join(", ", NAMES));
                return 2;
            }
        }
        System.out.println(machine());
        for (String name : names.isEmpty() ? NAMES.subList(0, NAMES.size() - 1) : names) {
            System.out.printf("%n### %s%n%n", name);
            run(name);
        }
        return 0;
    }

    private void run(String name) throws Exception {
        switch (name) {
            case "desk" ->
                new DeskThroughput(isShort).report(surface == null ? List.of() : SampleDesk.readSurface(surface));
            case "desk-skew" -> new DeskThroughput(isShort).reportWithSkew();
            case "desk-kafka" -> deskThroughKafka(false);
            case "risk-kafka" -> deskThroughKafka(true);
            case "kernels" -> KernelBenchmark.report(isShort);
            case "ticks" -> new TickThroughput(isShort).report(logs);
            case "startup" -> StartUp.report(isShort);
            case "kafka" ->
                ChildProcesses.show(
                        ChildProcesses.java(List.of("-Xmx4g", LoadTestStack.TENURING), LoadRun.class, isShort));
            case "soak" ->
                ChildProcesses.show(ChildProcesses.java(
                        List.of("-Xmx2g", LoadTestStack.TENURING), SoakRun.class, isShort ? 120 : 3_600));
            case "scale" -> ScaleRun.report(isShort);
            case "chains" -> ChainRun.report(chains);
            case "heston" -> HestonRun.report(isShort);
            case "notes" -> NoteThroughput.report(isShort);
            case "solves" -> SolveCosts.report();
            default -> QuadratureTables.report();
        }
    }

    private void deskThroughKafka(boolean withMonitor) throws IOException, InterruptedException {
        List<String> options =
                List.of("-Xmx4g", LoadTestStack.TENURING, "-D" + DeskLoadRun.WITH_MONITOR + "=" + withMonitor);
        int seconds = isShort ? 30 : 600;
        for (Path log : logs) {
            ChildProcesses.show(ChildProcesses.java(options, DeskLoadRun.class, seconds, log.toAbsolutePath()));
        }
        if (logs.isEmpty()) {
            ChildProcesses.show(ChildProcesses.java(options, DeskLoadRun.class, seconds, isShort ? 5_000 : 50_000));
        }
        if (surface != null) {
            ChildProcesses.show(
                    ChildProcesses.java(options, DeskLoadRun.class, seconds, isShort ? 1_000 : 10_000, surface));
        }
    }

    private static String machine() throws IOException {
        String processor = System.getProperty("os.arch");
        Path info = Path.of("/proc/cpuinfo");
        if (Files.isReadable(info)) {
            try (Stream<String> lines = Files.lines(info)) {
                processor = lines.filter(line -> line.startsWith("model name"))
                        .map(line -> line.substring(line.indexOf(':') + 2))
                        .findFirst()
                        .orElse(processor);
            }
        }
        return String.format(
                Locale.ROOT,
                "%s, %d cores, Java %s; load average %.1f at the start.",
                processor,
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                ManagementFactory.getOperatingSystemMXBean().getSystemLoadAverage());
    }
}
