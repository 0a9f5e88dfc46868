package dev.varve.app.server.http;

import dev.varve.app.json.HttpStatusCodes;
import dev.varve.error.VarveException;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import jakarta.inject.Singleton;

/** Converts any exception that a route throws into an HTTP error response (RFC 9457). */
@Singleton
final class RouteExceptionHandler
    implements ExceptionHandler<RuntimeException, HttpResponse<byte[]>> {
  /**
   * The same for a refusal, as a route. Micronaut searches its beans for a handler each time, and a
   * flood is all refusals.
   */
  @Controller
  static final class Refusals {
    @io.micronaut.http.annotation.Error(global = true)
    HttpResponse<byte[]> refuse(HttpRequest<?> request, VarveException refusal) {
      return problem(request, refusal);
    }
  }

  @Override
  public HttpResponse<byte[]> handle(HttpRequest request, RuntimeException failure) {
    return problem(request, failure);
  }

  static MutableHttpResponse<byte[]> problem(HttpRequest<?> request, RuntimeException failure) {
    VarveException told = RequestTrackingFilter.of(request).failed(failure);
    return HttpResponses.problem(
        request,
        HttpResponse.status(HttpStatus.valueOf(HttpStatusCodes.httpStatus(told.code()))),
        told);
  }
}
