package dev.varve.app.input.rows;

/** Whether a CSV file uses the escapes that Varve's own export writes. */
public enum CsvDialect {
  /** Text is taken as it stands, and {@code ""} is an empty cell. */
  PLAIN,

  /** A cell may be one of the {@link dev.varve.app.csv.CsvEscapes}. */
  VARVE
}
