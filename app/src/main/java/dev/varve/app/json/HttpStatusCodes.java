package dev.varve.app.json;

import dev.varve.error.ErrorCode;

/** The HTTP status of each error code, which a {@link ProblemResponse} carries. */
public final class HttpStatusCodes {
  private HttpStatusCodes() {}

  public static int httpStatus(ErrorCode code) {
    return switch (code) {
      case INVALID_ARGUMENT -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case ALREADY_EXISTS, CONFLICT, INCOMPATIBLE_SCHEMA -> 409;
      case TOO_LARGE -> 413;
      case EXHAUSTED -> 429;
      case CORRUPT, OUTCOME_UNKNOWN, INTERNAL -> 500;
      case UNAVAILABLE -> 503;
      case DEADLINE_EXCEEDED -> 504;
    };
  }
}
