package dev.varve.imports.spi;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When a migration was written and by whom, as far as that is known. */
public record MigrationAuthor(@Nullable Instant at, @Nullable String name) {
  public static final MigrationAuthor UNKNOWN = new MigrationAuthor(null, null);

  /** Seconds or milliseconds since 1970, from 2008 to 2033. */
  private static final Pattern EPOCH = Pattern.compile("(1[2-9]\\d{8})(\\d{3})?(?!\\d)");

  private static final Pattern DATE =
      Pattern.compile(
          "[VB]?(20\\d\\d)[-_.]?(\\d\\d)[-_.]?(\\d\\d)"
              + "(?:[-_.T]?([01]\\d|2[0-3])[-_.]?([0-5]\\d)[-_.]?([0-5]\\d)?)?");

  /**
   * Combines the commit that added a file with the time in its name. The earlier time is taken,
   * since a squashed or imported repository adds files long after they were written.
   */
  public static MigrationAuthor of(
      MigrationFile migration, MigrationFolder folder, MigrationAuthor commit) {
    Optional<Instant> journal =
        Optional.ofNullable(folder.journalTimes().get(migration.name()))
            .flatMap(millis -> timeInName(millis.toPlainString()));
    Instant earliest =
        Stream.of(timeInName(migration.label()), journal, Optional.ofNullable(commit.at()))
            .flatMap(Optional::stream)
            .min(Comparator.naturalOrder())
            .orElse(null);
    return new MigrationAuthor(earliest, commit.name());
  }

  /** The time with which a name starts, read as UTC. */
  static Optional<Instant> timeInName(String name) {
    Matcher epoch = EPOCH.matcher(name);
    if (epoch.lookingAt()) {
      return Optional.of(Instant.ofEpochSecond(Long.parseLong(epoch.group(1))));
    }
    Matcher date = DATE.matcher(name);
    if (!date.lookingAt()) {
      return Optional.empty();
    }
    IntUnaryOperator part =
        group -> date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
    try {
      return Optional.of(
          LocalDateTime.of(
                  part.applyAsInt(1),
                  part.applyAsInt(2),
                  part.applyAsInt(3),
                  part.applyAsInt(4),
                  part.applyAsInt(5),
                  part.applyAsInt(6))
              .toInstant(ZoneOffset.UTC));
    } catch (DateTimeException onlyANumber) {
      return Optional.empty();
    }
  }
}
