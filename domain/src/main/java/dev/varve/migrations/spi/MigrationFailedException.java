package dev.varve.migrations.spi;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;

/** Thrown when a migration's statement fails or is refused. Gives the file and the line. */
public final class MigrationFailedException extends VarveException {
  private static final long serialVersionUID = 1L;

  private final String file;
  private final int line;
  private final String why;
  private final String remedy;

  public MigrationFailedException(
      ErrorCode code, String file, int line, String why, String remedy) {
    super(code, Errors.cannot(code, "run " + file + ", line " + line, why, remedy).getMessage());
    this.file = file;
    this.line = line;
    this.why = why;
    this.remedy = remedy;
    with("file", file).with("line", line);
  }

  /** The same failure, with other advice. */
  public MigrationFailedException withRemedy(String other) {
    return new MigrationFailedException(code(), file, line, why, other);
  }

  public String file() {
    return file;
  }

  public String remedy() {
    return remedy;
  }

  public int line() {
    return line;
  }

  /** The engine's error message, or the reason that the statement was refused. */
  public String why() {
    return why;
  }
}
