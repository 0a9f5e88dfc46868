package dev.varve.app;

import static java.util.Objects.requireNonNull;

import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.ProcessContext;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Warms the launcher's start-up cache. Runs the common commands on the examples, in a temporary
 * home and with none of the user's settings, while the JVM records the classes that they load.
 */
final class StartupCacheWarmer {
  /** A word that starts with {@code @} is a file among the examples. */
  private static final List<String> WARM_UP_COMMANDS =
      List.of(
          "--help",
          "migrations lint @migrations",
          "migrations lint @shop",
          "migrations lint @teams --json",
          "catalog import @shop",
          "catalog drift @shop",
          "catalog history --table users",
          "catalog diff --table users",
          "catalog ensure @clients.json",
          "record put --table clients @clients.csv",
          "catalog ensure @clients-v2.json",
          "catalog list --json",
          "record get --table clients c-1",
          "record query --table clients",
          "rules load @boiler-rules.json --allow-unsigned",
          "telemetry ingest @boiler.csv --subject boiler",
          "telemetry verdicts",
          "tenant list",
          "token issue",
          "ledger list",
          "ledger checkpoint",
          "ledger verify",
          "store check");

  private StartupCacheWarmer() {}

  /** Takes the examples' folder, the home to use, and the folder for SQLite's library. */
  public static void main(String[] args) throws IOException, ClassNotFoundException {
    Locale.setDefault(Locale.ROOT);
    unpackSqlite(Path.of(args[2]));
    PostgresLintClasses.load();
    System.exit(failures(Path.of(args[0]), Path.of(args[1])).isEmpty() ? 0 : 1);
  }

  /** Runs every command, and returns those that were refused or failed. */
  static List<String> failures(Path examples, Path home) {
    OutputStream nowhere = OutputStream.nullOutputStream();
    Map<String, String> environment = Map.of("VARVE_HOME", home.toString());
    ProcessContext processContext =
        new ProcessContext(
            environment,
            "rehearsal",
            InputStream.nullInputStream(),
            nowhere,
            nowhere,
            false,
            false);
    return WARM_UP_COMMANDS.stream()
        .filter(
            command ->
                Main.run(processContext, words(command, examples)) > ExitStatus.FOUND.status())
        .toList();
  }

  private static String[] words(String command, Path examples) {
    return Stream.of(command.split(" "))
        .map(word -> word.startsWith("@") ? examples.resolve(word.substring(1)).toString() : word)
        .toArray(String[]::new);
  }

  /**
   * Unpacks SQLite's native library once. Otherwise the driver runs {@code uname} and unpacks a new
   * copy at every start.
   */
  private static void unpackSqlite(Path folder) throws IOException {
    String name = LibraryLoaderUtil.getNativeLibName();
    String resource = LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name;
    try (InputStream library = LibraryLoaderUtil.class.getResourceAsStream(resource)) {
      Files.copy(requireNonNull(library, resource), folder.resolve(name));
    }
    // As at a real start, so that the same classes are loaded.
    System.setProperty("org.sqlite.lib.path", folder.toString());
  }
}
