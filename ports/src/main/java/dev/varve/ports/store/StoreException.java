package dev.varve.ports.store;

import org.jspecify.annotations.Nullable;

/**
 * A failure of the store. After a write, every kind but {@link OutcomeUnknown} means that nothing
 * was committed. A message is a whole sentence for an operator, and never holds a password.
 */
public abstract class StoreException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /**
   * The write conflicted with another, or the backend hit a transient fault. A retry should
   * succeed.
   */
  public static final class Conflict extends StoreException {
    private static final long serialVersionUID = 1L;

    public Conflict(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** The read or write outlived {@link StoreLimits#LIFETIME}. */
  public static final class TooOld extends StoreException {
    private static final long serialVersionUID = 1L;

    public TooOld(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** A key, a value or the whole write is past {@link StoreLimits}. */
  public static final class TooLarge extends StoreException {
    private static final long serialVersionUID = 1L;

    public TooLarge(String message) {
      super(message, null);
    }
  }

  /** The write appended a key that the log already has. */
  public static final class LogKeyExists extends StoreException {
    private static final long serialVersionUID = 1L;

    public LogKeyExists(@Nullable Throwable cause) {
      super("Cannot append to the log: the key exists.", cause);
    }
  }

  /** The store cannot be reached or cannot take the work: down, closed, full, read-only. */
  public static final class Unavailable extends StoreException {
    private static final long serialVersionUID = 1L;

    public Unavailable(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** The database is damaged, or is not a Varve store. */
  public static final class Corrupt extends StoreException {
    private static final long serialVersionUID = 1L;

    public Corrupt(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }

  /** The commit was sent and no answer came. An adapter never retries this. */
  public static final class OutcomeUnknown extends StoreException {
    private static final long serialVersionUID = 1L;

    public OutcomeUnknown(String message, @Nullable Throwable cause) {
      super(message, cause);
    }
  }
}
