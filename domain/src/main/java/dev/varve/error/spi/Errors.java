package dev.varve.error.spi;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.internal.OptionException;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.HexFormat;
import java.util.function.Function;

/** Makes exceptions whose message is {@code Cannot <do what>: <why>. <What to do>.} */
public final class Errors {
  private static final int SHOWN_CHARACTERS = 60;

  /**
   * The name, in the context of a {@link #partlyApplied}, of the code that stopped the operation.
   */
  public static final String STOPPED_BY = "stopped_by";

  private Errors() {}

  /** Each part is given without its closing stop; {@code remedy} starts with a capital. */
  public static VarveException cannot(ErrorCode code, String what, String why, String remedy) {
    return new VarveException(code, sentence(what, why, remedy));
  }

  /** The same, with a remedy that names a {@link CallerOption} as the caller's interface does. */
  public static VarveException cannot(
      ErrorCode code, String what, String why, Function<OptionSpelling, String> remedy) {
    return new OptionException(code, spelling -> sentence(what, why, remedy.apply(spelling)));
  }

  public static VarveException invalid(
      String what, String why, Function<OptionSpelling, String> remedy) {
    return cannot(ErrorCode.INVALID_ARGUMENT, what, why, remedy);
  }

  public static VarveException invalid(String what, String why, String remedy) {
    return cannot(ErrorCode.INVALID_ARGUMENT, what, why, remedy);
  }

  public static VarveException notFound(String what, String why, String remedy) {
    return cannot(ErrorCode.NOT_FOUND, what, why, remedy);
  }

  public static VarveException tooLarge(String what, String why, String remedy) {
    return cannot(ErrorCode.TOO_LARGE, what, why, remedy);
  }

  /**
   * An {@code exhausted} error that is worth retrying. Its context has {@code retry_after}, in
   * seconds.
   */
  public static VarveException busy(String what, String why) {
    return cannot(ErrorCode.EXHAUSTED, what, why, "Try again in a second").with("retry_after", 1);
  }

  public static VarveException corrupt(String what, String why) {
    return cannot(ErrorCode.CORRUPT, what, why, "Restore the store from a backup");
  }

  /**
   * The failure of an operation that has already written something. A code that promises that
   * nothing was written becomes {@code outcome_unknown}, with the first code in its context.
   *
   * @param what completes "Cannot finish", as "applying the events" does
   */
  public static VarveException partlyApplied(String what, VarveException failure) {
    return switch (failure.code()) {
      case OUTCOME_UNKNOWN, DEADLINE_EXCEEDED, CORRUPT, INTERNAL -> failure;
      default -> {
        VarveException partial =
            new VarveException(
                ErrorCode.OUTCOME_UNKNOWN,
                "Cannot finish "
                    + what
                    + ": a part may have been applied, and repeating the request does the rest. "
                    + failure.getMessage(),
                failure);
        failure.context().forEach(partial::with);
        yield partial.with(STOPPED_BY, failure.code().wireName());
      }
    };
  }

  /** The code that an SQL engine's failure amounts to. */
  public static ErrorCode codeOf(SqlDatabaseException failure) {
    return switch (failure.kind()) {
      case REJECTED -> ErrorCode.INVALID_ARGUMENT;
      case CAPPED -> ErrorCode.TOO_LARGE;
      case UNAVAILABLE -> ErrorCode.UNAVAILABLE;
    };
  }

  /** A user's text in quotes, cut short and with control characters spelt out. */
  public static String quote(String text) {
    StringBuilder shown = new StringBuilder("\"");
    text.codePoints()
        .limit(SHOWN_CHARACTERS)
        .forEach(
            c -> {
              if (Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE) {
                shown.append("\\u").append(HexFormat.of().toHexDigits((char) c));
              } else {
                shown.appendCodePoint(c);
              }
            });
    boolean cut = text.codePointCount(0, text.length()) > SHOWN_CHARACTERS;
    return shown.append(cut ? "...\"" : "\"").toString();
  }

  private static String sentence(String what, String why, String remedy) {
    return "Cannot " + what + ": " + why + ". " + remedy + ".";
  }
}
