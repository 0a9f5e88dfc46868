package dev.varve.app.http;

import dev.varve.app.json.Problems;
import dev.varve.error.VarveException;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import jakarta.inject.Singleton;
import java.util.logging.Logger;

/** Answers a {@link VarveException} with its problem. */
@Singleton
final class VarveProblems implements ExceptionHandler<VarveException, HttpResponse<byte[]>> {
  private static final Logger LOG = Logger.getLogger(VarveProblems.class.getName());

  @Override
  public HttpResponse<byte[]> handle(HttpRequest request, VarveException failure) {
    // A refusal's message may quote a row's values, and a path holds its key, so neither is logged.
    if (Problems.httpStatus(failure.code()) >= 500) {
      LOG.warning(failure.code().wireName() + ": " + failure.getMessage());
    }
    return Replies.problem(failure);
  }
}
