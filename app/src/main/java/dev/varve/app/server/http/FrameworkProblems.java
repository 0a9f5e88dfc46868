package dev.varve.app.server.http;

import dev.varve.app.json.HttpStatusCodes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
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
    HttpRequest<?> request = context.getRequest();
    if (context.getRootCause().orElse(null) instanceof VarveException refusal) {
      // From an executor, whose failures pass no handler.
      response.status(HttpStatusCodes.httpStatus(refusal.code()));
      return HttpResponses.problem(
          request, response, RequestTrackingFilter.of(request).failed(refusal));
    }
    if (response.code() == 400 || response.code() == 413) {
      // The server hangs up after a request that it could not read to its end.
      response.getHeaders().set(HttpHeaders.CONNECTION, "close");
    }
    return HttpResponses.problem(
        request, response, RequestTrackingFilter.of(request).failed(explain(response)));
  }

  private static VarveException explain(MutableHttpResponse<?> response) {
    return switch (response.code()) {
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
