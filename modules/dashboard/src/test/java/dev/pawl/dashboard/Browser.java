package dev.pawl.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, from the PATH. Nothing is downloaded. */
final class Browser {
    private static final Optional<File> CHROMIUM = find("chromium", "chromium-browser", "google-chrome");
    private static final Optional<File> DRIVER = find("chromedriver");

    private Browser() {}

    /** Skips the test if there is no browser, except in CI, where that is a failure. */
    static void require() {
        if (CHROMIUM.isEmpty() || DRIVER.isEmpty()) {
            String why = "chromium and chromedriver are not both on the PATH";
            assertThat(System.getenv("CI"))
                    .as("CI must run the browser test, but " + why)
                    .isNotEqualToIgnoringCase("true");
            System.err.println("Skipping the dashboard's browser test: " + why + ".");
            Assumptions.abort(why);
        }
    }

    static ChromeDriver open() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(CHROMIUM.orElseThrow())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--window-size=1440,900");
        if (System.getProperty("user.name").equals("root")) {
            // Chromium does not start as root otherwise.
            options.addArguments("--no-sandbox");
        }
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(DRIVER.orElseThrow())
                        .build(),
                options);
    }

    private static Optional<File> find(String... names) {
        return Stream.of(names)
                .flatMap(name -> Pattern.compile(File.pathSeparator)
                        .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                        .map(folder -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }
}
