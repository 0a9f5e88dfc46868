package dev.varve.contract.internal.files;

import dev.varve.migrations.spi.MigrationFile;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A migration's name that starts with a date, such as {@code 2026-03-01-add-notes.sql}. Several
 * migrations may share a day, and then run by name.
 *
 * @param separator what stands between the year, the month and the day; may be empty
 * @param time the digits after the date, with the character before them; may be empty
 * @param beforeSummary the character between those and the summary
 */
public record DatedName(LocalDate date, String separator, String time, String beforeSummary) {
  private static final Pattern DATE =
      Pattern.compile(
          "((?:19|20)\\d\\d)([-_.]?)(0[1-9]|1[0-2])\\2(0[1-9]|[12]\\d|3[01])(?!\\d)((?:[-_.T]\\d++(?=[-_./]|$))?)([-_]?)");

  /** Empty too where the tool takes only the leading digits as the version, as goose does. */
  public static Optional<DatedName> of(MigrationFile migration) {
    boolean byWholeName =
        switch (migration.layout()) {
          case NUMBERED, PLAIN, PRISMA, SQL_MIGRATE -> true;
          default -> false;
        };
    Matcher name = DATE.matcher(migration.label());
    if (!byWholeName || !name.lookingAt()) {
      return Optional.empty();
    }
    LocalDate date =
        LocalDate.of(Integer.parseInt(name.group(1)), Integer.parseInt(name.group(3)), 1)
            .plusDays(Integer.parseInt(name.group(4)) - 1L);
    return Optional.of(
        new DatedName(
            date, name.group(2), name.group(5), name.group(6).isEmpty() ? "_" : name.group(6)));
  }

  /** The date and time as the name spells them. */
  String number() {
    return date.toString().replace("-", separator) + time;
  }

  /** A name in the same style for a new migration, which sorts after {@code last}. */
  public String next(String summary, Instant now, String last) {
    String clock =
        DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT).withZone(ZoneOffset.UTC).format(now);
    // Four or six digits are the time of day. Any others count a day's migrations, and are kept.
    boolean isClock = time.length() == 5 || time.length() == 7;
    String nextTime = isClock ? time.charAt(0) + clock.substring(0, time.length() - 1) : time;
    String rest = beforeSummary + (beforeSummary.equals("-") ? summary.replace('_', '-') : summary);
    LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
    LocalDate day = today.isAfter(date) ? today : date;
    String name = new DatedName(day, separator, nextTime, beforeSummary).number() + rest;
    return name.compareTo(last) > 0
        ? name
        : new DatedName(day.plusDays(1), separator, nextTime, beforeSummary).number() + rest;
  }
}
