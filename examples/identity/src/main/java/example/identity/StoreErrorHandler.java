package example.identity;

import dev.varve.error.VarveException;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.hateoas.JsonError;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import jakarta.inject.Singleton;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns Varve's error codes into HTTP statuses. Its messages can name rows, so callers get none.
 */
@Singleton
class StoreErrorHandler implements ExceptionHandler<VarveException, HttpResponse<JsonError>> {
  private static final Logger LOG = LoggerFactory.getLogger(StoreErrorHandler.class);

  @Override
  public HttpResponse<JsonError> handle(HttpRequest request, VarveException failure) {
    String what = failure.context().getOrDefault("column", "the request");
    return switch (failure.code()) {
      case INVALID_ARGUMENT, TOO_LARGE -> error(HttpStatus.BAD_REQUEST, "Correct " + what + ".");
      case ALREADY_EXISTS -> error(HttpStatus.CONFLICT, "It is registered already.");
      case CONFLICT -> error(HttpStatus.CONFLICT, "It changed meanwhile. Try again.");
      default -> {
        LOG.error("The store failed.", failure);
        yield error(HttpStatus.SERVICE_UNAVAILABLE, "Try again later.");
      }
    };
  }

  private static HttpResponse<JsonError> error(HttpStatus status, String message) {
    return HttpResponse.<JsonError>status(status).body(new JsonError(message));
  }
}
