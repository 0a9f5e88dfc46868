package dev.varve.app.server.operations;

import dev.varve.app.json.HttpStatusCodes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.StoreException;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Keeps the server's hosts, ports and files out of what a caller is told. A store's messages are
 * written for its operator and name them, so they go to the log only.
 */
public final class FailureRedaction {
  private static final int CAUSES = 10;

  /** A path or a port, for a message that quotes a fault without having it as its cause. */
  private static final Pattern LOCATION = Pattern.compile("[/\\\\][\\w.]|\\S:\\d{2,5}\\b");

  private FailureRedaction() {}

  /** The failure itself if a caller may see it, and otherwise one with its code and context. */
  public static VarveException forCaller(VarveException failure) {
    if (!applies(failure)) {
      return failure;
    }
    VarveException told = inGeneralWords(failure.code());
    failure.context().forEach(told::with);
    return told;
  }

  /** The store's own failure, if that is behind this one. */
  static Optional<Throwable> storeCause(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(CAUSES)
        .filter(StoreException.class::isInstance)
        .findFirst();
  }

  /** Whether the failure's message may name a location. */
  public static boolean applies(VarveException failure) {
    if (HttpStatusCodes.httpStatus(failure.code()) < 500) {
      return false;
    }
    return storeCause(failure).isPresent()
        || (failure.code() == ErrorCode.UNAVAILABLE
            && LOCATION.matcher(failure.getMessage()).find());
  }

  private static VarveException inGeneralWords(ErrorCode code) {
    String log = "The service's log has the cause";
    return switch (code) {
      case UNAVAILABLE ->
          Errors.cannot(
              code,
              "answer the request",
              "the service's storage is unavailable",
              "Try again later. " + log);
      case OUTCOME_UNKNOWN ->
          Errors.cannot(
              code,
              "tell whether the write was committed",
              "the store did not confirm it",
              "Repeat the request under its idempotency key, or if it is safe to apply twice. "
                  + log);
      default ->
          Errors.cannot(
              code, "answer the request", "the store failed", "Tell its operator. " + log);
    };
  }
}
