package dev.varve.error;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Every failure that Varve reports. Tell them apart by {@link #code}, never by the message. */
public class VarveException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final ErrorCode code;
  private final LinkedHashMap<String, String> context = new LinkedHashMap<>();

  public VarveException(ErrorCode code, String message) {
    this(code, message, null);
  }

  public VarveException(ErrorCode code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public ErrorCode code() {
    return code;
  }

  /**
   * Where it failed, for programs: any of {@code table}, {@code column}, {@code index}, {@code row}
   * (its place in the request, from 1), {@code key} (of a stored row), {@code file} and {@code
   * line}. An {@code exhausted} names its {@code quota}, and has {@code retry_after}, in seconds,
   * if waiting helps. An {@code outcome_unknown} has {@code stopped_by}, another code, if that
   * failure stopped an operation between two of its commits.
   */
  public Map<String, String> context() {
    return Collections.unmodifiableMap(context);
  }

  /** Adds to the {@link #context}, and returns this exception. */
  public VarveException with(String name, Object value) {
    context.put(name, value.toString());
    return this;
  }

  @Override
  public String getMessage() {
    return requireNonNull(super.getMessage());
  }
}
