package dev.varve.app.cli.output;

import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;

/** Formats counts and times for text output. */
public final class HumanFormat {
  private HumanFormat() {}

  /** Such as {@code 1 row} and {@code 15,607 rows}. */
  public static String count(long number, String one, String many) {
    return String.format(Locale.ROOT, "%,d %s", number, number == 1 ? one : many);
  }

  /** To the second, in UTC. JSON has the microseconds. */
  public static String time(Instant time) {
    return DateTimeFormatter.ISO_INSTANT.format(time.truncatedTo(ChronoUnit.SECONDS));
  }
}
