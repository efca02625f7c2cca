package dev.pawl.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Builds and runs the C++ program that prices the same products with QuantLib. */
final class QuantLibPeer {
    private final Path program;

    private QuantLibPeer(Path program) {
        this.program = program;
    }

    /** Compiles it if need be. Absent, with a note on standard error, if QuantLib or a compiler is missing. */
    static Optional<QuantLibPeer> build() throws IOException, InterruptedException {
        return build("peer");
    }

    /** The same for one of the programs, by the name of its source. */
    static Optional<QuantLibPeer> build(String name) throws IOException, InterruptedException {
        Path source = ChildProcesses.home().resolve("modules/benchmarks/src/main/cpp/" + name + ".cpp");
        Path program = ChildProcesses.scratch(name);
        if (!Files.exists(program)
                || Files.getLastModifiedTime(program).compareTo(Files.getLastModifiedTime(source)) < 0) {
            try {
                ChildProcesses.output(
                        List.of("g++", "-std=c++17", "-O2", source.toString(), "-o", program.toString(), "-lQuantLib"));
            } catch (IOException e) {
                System.err.println(
                        "pawl bench: no QuantLib figures, which need g++ and libquantlib0-dev: " + e.getMessage());
                return Optional.empty();
            }
        }
        return Optional.of(new QuantLibPeer(program));
    }

    /** Valuations in a CPU second on one core. */
    double rate(String product, double seconds) throws IOException, InterruptedException {
        return run(product, seconds, List.of())[0];
    }

    /** The numbers that the program prints, on one core. */
    double[] run(String mode, double seconds, List<? extends Number> more) throws IOException, InterruptedException {
        return ChildProcesses.numbers(
                ChildProcesses.pinned(Stream.concat(Stream.of(program, mode, seconds), more.stream())
                        .map(Object::toString)
                        .toList()));
    }

    /** An American put's price by the scheme that is timed, and by QuantLib's most precise one. */
    record AmericanPrices(double fast, double precise) {}

    AmericanPrices americanPut(double strike, int days) throws IOException, InterruptedException {
        double[] prices = ChildProcesses.numbers(
                List.of(program.toString(), "prices", Double.toString(strike), Integer.toString(days)));
        return new AmericanPrices(prices[0], prices[1]);
    }
}
