package dev.varve.ports.spi.sql;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A failure of a SQL database. Its message is the engine's own, and never holds a password. */
public final class SqlDatabaseException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** The cause of the failure. */
  public enum Kind {
    /** The statement or the database is at fault: an error in the SQL, a damaged file. */
    REJECTED,
    /** The scratch database went past its {@link ScratchLimits}, and cannot be used again. */
    CAPPED,
    /** The database cannot be reached, or stayed locked. */
    UNAVAILABLE
  }

  private final Kind kind;
  private final int offset;
  private final String sqlState;
  private final String context;

  public SqlDatabaseException(Kind kind, String words, @Nullable Throwable cause) {
    this(kind, words, 0, "", "", cause);
  }

  public SqlDatabaseException(
      Kind kind,
      String words,
      int offset,
      String sqlState,
      String context,
      @Nullable Throwable cause) {
    super(words, cause);
    this.kind = kind;
    this.offset = offset;
    this.sqlState = sqlState;
    this.context = context;
  }

  public Kind kind() {
    return kind;
  }

  /** The position of the error in the statement; 0 if the engine does not report one. */
  public int offset() {
    return offset;
  }

  /** PostgreSQL's code for the error, such as 42501; empty for SQLite. */
  public String sqlState() {
    return sqlState;
  }

  /** The blocks and functions in which PostgreSQL met the error, innermost first; or empty. */
  public String context() {
    return context;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
