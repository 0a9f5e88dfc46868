package dev.varve.app.http;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import jakarta.inject.Singleton;

/** Puts Micronaut's own errors, such as an unknown route, in Varve's vocabulary. */
@Singleton
final class FrameworkProblems implements ErrorResponseProcessor<byte[]> {
  private static final String WHAT = "answer the request";

  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext context, MutableHttpResponse<?> response) {
    return Replies.problem(response, explain(response));
  }

  private static VarveException explain(MutableHttpResponse<?> response) {
    return switch (response.code()) {
      case 403 ->
          Errors.cannot(
              ErrorCode.PERMISSION_DENIED,
              WHAT,
              "its origin is not allowed",
              "Send it without one");
      case 404 -> Errors.notFound(WHAT, "no route has its path", "Check the path");
      case 405 ->
          Errors.invalid(
              WHAT, "its path does not take this method", "Use one that the Allow header names");
      case 413, 414, 431 ->
          Errors.tooLarge(
              WHAT,
              "it is past the limit of 16 KiB for the URL, 8 KiB for headers or 8 MiB for the body",
              "Send less");
      default ->
          response.code() < 500
              ? Errors.invalid(
                  WHAT, "it is not well-formed HTTP", "Check its URL's escapes and its headers")
              : Errors.cannot(ErrorCode.INTERNAL, WHAT, "the service has a fault", "See its log");
    };
  }
}
