package dev.varve.app.input.rows;

import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.TextFile;
import org.jspecify.annotations.Nullable;

/**
 * The dialect of one file. A flag decides, or else whether the file starts as an export does. That
 * guess can be wrong either way, so the first cell that depends on it gets a warning.
 */
final class CsvDialectChoice {
  private final TextFile file;
  private final CsvDialect dialect;
  private boolean mustWarn;

  CsvDialectChoice(TextFile file, @Nullable CsvDialect given, boolean startsAsExport) {
    this.file = file;
    this.dialect = given != null ? given : startsAsExport ? CsvDialect.VARVE : CsvDialect.PLAIN;
    this.mustWarn = given == null;
  }

  boolean hasEscapes() {
    return dialect == CsvDialect.VARVE;
  }

  /** Notes a cell that the two dialects read differently. */
  void reliedOn(long line, String cell) {
    if (mustWarn) {
      mustWarn = false;
      String message =
          hasEscapes()
              ? "line %s has %s, which is read as an escape, since the file starts like Varve's"
                  + " own CSV. If another tool wrote it, pass --dialect plain."
              : "line %s has %s, which is not read as an escape, since the file does not start"
                  + " like Varve's own CSV. If Varve wrote it, pass --dialect varve.";
      file.warn(message.formatted(line, Errors.quote(cell)));
    }
  }
}
