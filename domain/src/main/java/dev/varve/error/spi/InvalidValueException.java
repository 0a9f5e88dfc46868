package dev.varve.error.spi;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;

/**
 * Thrown for a value that is malformed, too large or wrong for its type. A caller that knows the
 * column or the row adds that with {@link #at} or {@link #during}.
 */
public final class InvalidValueException extends VarveException {
  private static final long serialVersionUID = 1L;

  private final String why;
  private final String remedy;

  public InvalidValueException(String why, String remedy) {
    this(ErrorCode.INVALID_ARGUMENT, why, remedy);
  }

  public InvalidValueException(ErrorCode code, String why, String remedy) {
    super(code, "Cannot use a value: " + why + ". " + remedy + ".");
    this.why = why;
    this.remedy = remedy;
  }

  public String why() {
    return why;
  }

  /** The same failure, with where it was met. */
  public InvalidValueException at(String place) {
    return new InvalidValueException(code(), place + ", " + why, remedy);
  }

  /** The same failure, as part of doing {@code what}. */
  public VarveException during(String what) {
    VarveException failure = Errors.cannot(code(), what, why, remedy);
    context().forEach(failure::with);
    return failure;
  }
}
