package dev.varve.exports.spi;

/** Is told how a {@link SqliteExport} goes. */
public interface ExportListener {
  /** More rows have been read. A table that is written a second time counts twice. */
  void advanced(long rows);

  /** A sentence about something that the file holds differently from the catalog. */
  void warn(String warning);

  /** A table is complete, under this name in the file. */
  void exported(String table, long rows);
}
