package dev.varve.migrations.internal;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The number of a migration, of any length, in one part or, for Flyway, several. */
public record MigrationVersion(List<BigInteger> parts) implements Comparable<MigrationVersion> {
  private static final Pattern LEADING = Pattern.compile("(\\d+)");
  private static final Pattern FLYWAY = Pattern.compile("[VBU](\\d++(?:[._]\\d++)*+)(?:__|\\.sql)");

  public MigrationVersion {
    // 1.0 is the same version as 1.
    while (parts.size() > 1 && parts.get(parts.size() - 1).signum() == 0) {
      parts = parts.subList(0, parts.size() - 1);
    }
  }

  /** The version with which the name of a file or folder starts. */
  public static Optional<MigrationVersion> of(String name) {
    return Stream.of(LEADING.matcher(name), FLYWAY.matcher(name))
        .filter(Matcher::lookingAt)
        .findFirst()
        .map(found -> Arrays.stream(found.group(1).split("[._]", -1)).map(BigInteger::new))
        .map(numbers -> new MigrationVersion(numbers.toList()));
  }

  @Override
  public int compareTo(MigrationVersion other) {
    return Arrays.compare(parts.toArray(BigInteger[]::new), other.parts.toArray(BigInteger[]::new));
  }
}
