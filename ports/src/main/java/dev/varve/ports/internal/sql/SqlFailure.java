package dev.varve.ports.internal.sql;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A failure of a SQL database. Its message is the engine's words, and never holds a password. */
public final class SqlFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Whose fault it is. */
  public enum Kind {
    /** The statement or the database is at fault: an error in the SQL, a damaged file. */
    REJECTED,
    /** The scratch database went past its {@link Caps}, and is of no more use. */
    CAPPED,
    /** The database cannot be reached, or stayed locked. */
    UNAVAILABLE
  }

  private final Kind kind;
  private final int offset;

  public SqlFailure(Kind kind, String words, @Nullable Throwable cause) {
    this(kind, words, 0, cause);
  }

  public SqlFailure(Kind kind, String words, int offset, @Nullable Throwable cause) {
    super(words, cause);
    this.kind = kind;
    this.offset = offset;
  }

  public Kind kind() {
    return kind;
  }

  /** How far into the statement the fault is; 0 if the engine does not say. */
  public int offset() {
    return offset;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
