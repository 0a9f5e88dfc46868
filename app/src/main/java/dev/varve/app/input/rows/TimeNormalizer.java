package dev.varve.app.input.rows;

import static java.util.regex.Pattern.CASE_INSENSITIVE;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import java.time.Month;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Rewrites common date and time formats as RFC 3339. Other text is returned unchanged. */
final class TimeNormalizer {
  private static final Pattern DATE_AND_TIME =
      Pattern.compile(
          "(.+?)(?:(?:T|,?\\h+(?:at )?)(\\d\\d?):(\\d\\d)(?::(\\d\\d)([.,]\\d+)?)?(?:\\h*([AP])\\.?M\\.?)?"
              + "\\h*(?:Z|UTC|GMT)?([+-]\\d\\d(?::?\\d\\d)?)?)?",
          CASE_INSENSITIVE);
  private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)");
  private static final Pattern COMPACT = Pattern.compile("((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d)");
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
  private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
  private static final String YEAR = ",?[ /-](?<year>\\d{4}|\\d\\d)";
  private static final List<Pattern> NAMED_MONTH =
      List.of(
          Pattern.compile(WEEKDAY + DAY + "[ /-]" + MONTH + YEAR, CASE_INSENSITIVE),
          Pattern.compile(WEEKDAY + MONTH + "[ /-]" + DAY + YEAR, CASE_INSENSITIVE));
  private static final int LONGEST = 80;

  private final FormatInference<DateOrder> order;

  TimeNormalizer(FormatInference<DateOrder> order) {
    this.order = order;
  }

  /** With {@code dateOnly}, a time of midnight is dropped: spreadsheets add one to a date. */
  String normalize(String cell, boolean dateOnly) {
    Matcher parts = DATE_AND_TIME.matcher(cell);
    String date = cell.length() <= LONGEST && parts.matches() ? date(parts.group(1)) : null;
    if (date == null) {
      return cell;
    }
    if (parts.group(2) == null) {
      return date;
    }
    int hour = Integer.parseInt(parts.group(2));
    if (parts.group(6) != null) {
      if (hour < 1 || hour > 12) {
        return cell;
      }
      hour = hour % 12 + (parts.group(6).equalsIgnoreCase("P") ? 12 : 0);
    }
    String time =
        twoDigits(hour)
            + ":"
            + parts.group(3)
            + ":"
            + Objects.requireNonNullElse(parts.group(4), "00")
            + Objects.requireNonNullElse(parts.group(5), "").replace(',', '.');
    if (dateOnly) {
      return time.matches("[0:.]+") ? date : cell;
    }
    return date + "T" + time + Objects.requireNonNullElse(parts.group(7), "Z");
  }

  private @Nullable String date(String text) {
    for (Pattern pattern : List.of(YEAR_FIRST, COMPACT)) {
      Matcher iso = pattern.matcher(text);
      if (iso.matches()) {
        return join(
            text, iso.group(1), Integer.parseInt(iso.group(2)), Integer.parseInt(iso.group(3)));
      }
    }
    Matcher numeric = YEAR_LAST.matcher(text);
    if (numeric.matches()) {
      return yearLast(text, numeric);
    }
    for (Pattern pattern : NAMED_MONTH) {
      Matcher named = pattern.matcher(text);
      if (named.matches()) {
        for (Month month : Month.values()) {
          if (month.name().startsWith(named.group("month").toUpperCase(Locale.ROOT))) {
            return join(
                text, named.group("year"), month.getValue(), Integer.parseInt(named.group("day")));
          }
        }
      }
    }
    return null;
  }

  private @Nullable String yearLast(String text, Matcher parts) {
    int first = Integer.parseInt(parts.group(1));
    int second = Integer.parseInt(parts.group(3));
    String year = parts.group(4);
    if (first > 12 && second > 12) {
      return null;
    }
    if (first == second || year.length() == 2) {
      return join(text, year, first, second);
    }
    DateOrder way = first > 12 ? DateOrder.DMY : DateOrder.MDY;
    if (first > 12 || second > 12) {
      order.observe(text, way);
    } else {
      // Where dates are written with dots, the day comes first.
      DateOrder usual = parts.group(2).equals(".") ? DateOrder.DMY : null;
      way = order.resolve(text, "may have the day or the month first", usual);
    }
    return way == DateOrder.DMY ? join(text, year, second, first) : join(text, year, first, second);
  }

  private static String join(String text, String year, int month, int day) {
    if (year.length() == 2) {
      throw new InvalidValueException(
          Errors.quote(text) + " does not say its century", "Write the year in four digits");
    }
    return year + "-" + twoDigits(month) + "-" + twoDigits(day);
  }

  private static String twoDigits(int number) {
    return (number < 10 ? "0" : "") + number;
  }
}
