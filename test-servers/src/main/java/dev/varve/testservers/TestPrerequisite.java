package dev.varve.testservers;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/**
 * Something that a test needs beyond a JDK and Maven. A test that lacks one is skipped.
 *
 * <p>Two variables take a list of these names in lower case. {@code VARVE_REQUIRE} turns the skip
 * into a failure. {@code VARVE_HIDE} makes the tests behave as if the machine lacked them.
 */
public enum TestPrerequisite {
  FDB("Install FoundationDB 7.3: foundationdb-clients and foundationdb-server."),
  NATS("Install nats-server."),
  PGBOUNCER("Install pgbouncer."),
  INITDB("Install PostgreSQL's server programs: postgresql."),
  BROWSER("Install chromium and chromedriver."),
  NPM("Install Node.js, then run: npm install --prefix examples/node"),
  GIT("Install git."),
  CORPUS("Set VARVE_CORPUS to a folder of the public data that docs/testing.md lists.");

  private final String howToEnable;

  TestPrerequisite(String howToEnable) {
    this.howToEnable = howToEnable;
  }

  /** Returns if the prerequisite is present, and otherwise skips or fails the calling test. */
  public void assume(boolean present) {
    assume(present, System.getenv());
  }

  void assume(boolean present, Map<String, String> environment) {
    boolean required = isListed("VARVE_REQUIRE", environment);
    boolean hidden = isListed("VARVE_HIDE", environment);
    if (present && !hidden) {
      return;
    }
    if (required && hidden) {
      throw new AssertionError(
          "VARVE_REQUIRE and VARVE_HIDE both name %s. Remove it from one.".formatted(this));
    }
    if (required) {
      throw new AssertionError(
          "VARVE_REQUIRE names %s, which is missing. %s".formatted(this, howToEnable));
    }
    Assumptions.abort(this + ": " + howToEnable);
  }

  /** The first of these programs that is installed. With none, the calling test does not go on. */
  public Path program(String... names) {
    Optional<Path> found = findProgram(names);
    assume(found.isPresent());
    return found.orElseThrow();
  }

  static Optional<Path> findProgram(String... names) {
    // Debian installs servers in /usr/sbin, which only root has on the PATH.
    String path = System.getenv().getOrDefault("PATH", "") + File.pathSeparator + "/usr/sbin";
    return Stream.of(path.split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  private boolean isListed(String variable, Map<String, String> environment) {
    List<String> known = Arrays.stream(values()).map(TestPrerequisite::toString).toList();
    List<String> listed =
        Stream.of(environment.getOrDefault(variable, "").toLowerCase(Locale.ROOT).split("[,\\s]+"))
            .filter(name -> !name.isEmpty())
            .toList();
    for (String name : listed) {
      if (!known.contains(name)) {
        throw new IllegalArgumentException(
            "Cannot read %s: \"%s\" is not a prerequisite. Use any of %s."
                .formatted(variable, name, String.join(",", known)));
      }
    }
    return listed.contains(toString());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
