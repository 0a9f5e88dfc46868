package dev.varve.adapters.postgres.internal.inspect;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the folder that holds PostgreSQL's server programs on this machine. */
final class PostgresBinaries {
  static final String VARIABLE = "VARVE_POSTGRES_BIN";

  /** Debian, Red Hat, Homebrew and Postgres.app keep a folder for each version below these. */
  private static final List<String> PARENTS =
      List.of(
          "/usr/lib/postgresql",
          "/usr",
          "/usr/local",
          "/opt/homebrew/opt",
          "/usr/local/opt",
          "/Applications/Postgres.app/Contents/Versions");

  private static final Pattern VERSION = Pattern.compile("\\d{1,4}");

  private PostgresBinaries() {}

  /** The folder that the variable names, or else the first on the PATH, or else the newest. */
  static Optional<Path> find(Map<String, String> environment) {
    String named = environment.getOrDefault(VARIABLE, "");
    if (!named.isEmpty()) {
      return Optional.of(Path.of(named).toAbsolutePath()).filter(PostgresBinaries::hasServer);
    }
    // A relative entry would run programs from the project that is being checked.
    Stream<Path> onPath =
        Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
            .filter(entry -> entry.startsWith("/"))
            .map(Path::of);
    Stream<Path> installed =
        PARENTS.stream()
            .flatMap(parent -> children(Path.of(parent)).stream())
            .sorted(Comparator.comparingInt(PostgresBinaries::version).reversed())
            .map(folder -> folder.resolve("bin"));
    return Stream.concat(onPath, installed).filter(PostgresBinaries::hasServer).findFirst();
  }

  private static boolean hasServer(Path folder) {
    return Files.isExecutable(folder.resolve("initdb"))
        && Files.isExecutable(folder.resolve("postgres"));
  }

  private static int version(Path folder) {
    Matcher number = VERSION.matcher(String.valueOf(folder.getFileName()));
    return number.find() ? Integer.parseInt(number.group()) : 0;
  }

  private static List<Path> children(Path parent) {
    try (Stream<Path> children = Files.list(parent)) {
      return children.toList();
    } catch (IOException absent) {
      return List.of();
    }
  }
}
