package dev.varve.app.input.rows;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to read a file of telemetry, as a picocli mixin. */
public final class ReadingOptions {
  @Option(
      names = "--subject",
      paramLabel = "S",
      description = "The subject of the records that name none, such as the rows of a CSV file.")
  @Nullable String subject;

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      description = "The CSV column that holds the time, if its name does not show it.")
  @Nullable String timeColumn;

  @Option(
      names = "--epoch",
      paramLabel = EpochUnit.LABEL,
      description = "The unit of times that are written as a count since 1970.")
  @Nullable EpochUnit epoch;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy",
      description = "How to read a date such as 03/04/2026.")
  @Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, for a number such as 1,234.")
  @Nullable DecimalMark decimal;
}
