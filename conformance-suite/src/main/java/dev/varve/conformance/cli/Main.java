package dev.varve.conformance.cli;

import static java.util.Objects.requireNonNull;

import dev.varve.conformance.internal.PropertySettings;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreUrl;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/**
 * The {@code varve-conformance} command: runs the conformance suite on each store URL, and prints a
 * table of results.
 */
@Command(
    name = "varve-conformance",
    description = {
      "Checks that each store behaves as Varve needs.",
      "It works under fresh prefixes, removes them, and touches no other data."
    },
    exitCodeListHeading = "%nExit status:%n",
    exitCodeList = {
      "0:every property holds",
      "1:one failed",
      "2:bad usage",
      "3:a store cannot be used"
    })
public final class Main implements Callable<Integer> {
  /** Held, because a logger that nobody holds forgets its level. */
  private static final Logger JQWIK = Logger.getLogger("net.jqwik");

  private final AtomicBoolean stop = new AtomicBoolean();

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "URL",
      description = "sqlite:FILE, postgresql://..., fdb:CLUSTER_FILE or memory:")
  private List<String> urls = new ArrayList<>();

  @Option(names = "--seed", paramLabel = "N", description = "Repeats a run. Default: a fresh one.")
  private long seed = new SecureRandom().nextInt(Integer.MAX_VALUE);

  @Option(
      names = "--tries",
      paramLabel = "N",
      description = "Cases for each property. Default: ${DEFAULT-VALUE}.")
  private int tries = 25;

  @Option(
      names = "--only",
      paramLabel = "WORDS",
      description = "Runs the properties whose names hold these words.")
  private String only = "";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Shows this.")
  boolean help;

  public static void main(String[] args) {
    JQWIK.setLevel(Level.SEVERE);
    Main main = new Main();
    CountDownLatch ended = new CountDownLatch(1);
    Runtime.getRuntime().addShutdownHook(new Thread(() -> main.stopAndAwait(ended)));
    int status = main.parser().execute(args);
    ended.countDown();
    System.exit(status);
  }

  /** The parser's own complaints quote an argument, which may hold a password. */
  CommandLine parser() {
    return new CommandLine(this)
        .setParameterExceptionHandler(
            (misuse, args) ->
                fail(
                    2,
                    "Cannot run: "
                        + StoreUrl.redact(String.valueOf(misuse.getMessage()))
                        + ". See --help."));
  }

  /** On an interrupt, lets the current case finish and remove its data. */
  private void stopAndAwait(CountDownLatch ended) {
    stop.set(true);
    try {
      if (!ended.await(30, TimeUnit.SECONDS)) {
        System.err.println("Stopped before cleaning up. What is left is named conformance_*.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Integer call() {
    if (tries < 1) {
      return fail(
          2, "Cannot run with --tries " + tries + ": it would check nothing. Give 1 or more.");
    }
    String wanted = only.replace(" ", "").toLowerCase(Locale.ROOT);
    List<String> properties =
        PropertyRunner.properties().stream()
            .filter(name -> name.toLowerCase(Locale.ROOT).contains(wanted))
            .toList();
    if (properties.isEmpty()) {
      return fail(
          2,
          "Cannot run --only "
              + StoreUrl.redact(only)
              + ": no property has that name. Leave it out to see them.");
    }
    try {
      return probeThenRun(urls, properties);
    } catch (StoreException e) {
      return fail(3, stop.get() ? "Stopped." : String.valueOf(e.getMessage()));
    }
  }

  /**
   * Opens each store once, and then runs the suite. The probes stay open, so that on an interrupt
   * no driver shuts down before the cleanup.
   */
  private int probeThenRun(List<String> unprobed, List<String> properties) {
    if (unprobed.isEmpty()) {
      return run(properties, new PropertySettings(seed, tries, true));
    }
    String url = unprobed.get(0);
    try (TemporaryStore probe = TemporaryStore.in(url)) {
      probe.open();
      return probeThenRun(unprobed.subList(1, unprobed.size()), properties);
    } catch (IllegalArgumentException e) {
      return fail(2, "Cannot use " + StoreUrl.redact(url) + ": " + e.getMessage() + ".");
    }
  }

  private int run(List<String> properties, PropertySettings settings) {
    List<StoreUrl> parsed = urls.stream().map(StoreUrl::parse).toList();
    ConformanceReport report =
        new ConformanceReport(commandLine().getOut(), parsed, properties, settings);
    for (String property : properties) {
      List<PropertyResult> results =
          urls.stream().map(url -> PropertyRunner.of(property, url, settings, stop)).toList();
      if (stop.get()) {
        report.printFailures();
        return fail(1, "Stopped.");
      }
      report.add(results);
    }
    return report.finish() ? 0 : 1;
  }

  private int fail(int status, String message) {
    commandLine().getErr().println(message);
    return status;
  }

  private CommandLine commandLine() {
    return requireNonNull(spec).commandLine();
  }
}
