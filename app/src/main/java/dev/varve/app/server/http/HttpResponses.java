package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.json.JsonText;
import dev.varve.app.json.ProblemResponse;
import dev.varve.app.server.operations.RequestTrace;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.web.router.RouteAttributes;
import org.jspecify.annotations.Nullable;

/** Builds HTTP responses from raw bytes or from an error, and gives filters access to a body. */
final class HttpResponses {
  private HttpResponses() {}

  static MutableHttpResponse<byte[]> bytes(String type, byte[] body) {
    return describe(HttpResponse.ok(), type).body(body);
  }

  /** Gives a response its problem, and keeps the status and headers that it has. */
  static MutableHttpResponse<byte[]> problem(
      HttpRequest<?> request, MutableHttpResponse<?> response, VarveException failure) {
    if (failure.code() == ErrorCode.UNAUTHENTICATED) {
      response.header(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
    }
    String wait = failure.context().get("retry_after");
    if (wait != null) {
      response.header(HttpHeaders.RETRY_AFTER, wait);
    }
    String id = RequestTrackingFilter.of(request).id();
    response.getHeaders().set(RequestTrace.ID_HEADER, id);
    return describe(response, MediaType.APPLICATION_JSON_PROBLEM)
        .body(json(ProblemResponse.of(failure, response.code(), response.reason(), id)));
  }

  static byte[] json(Record body) {
    return (JsonText.of(body) + "\n").getBytes(UTF_8);
  }

  static MutableHttpResponse<?> describe(MutableHttpResponse<?> response, String type) {
    response.getHeaders().set(HttpHeaders.CONTENT_TYPE, type);
    response.getHeaders().set("X-Content-Type-Options", "nosniff");
    return response;
  }

  /** For a HEAD, Micronaut has moved the body to an attribute before any filter runs. */
  static @Nullable Object body(MutableHttpResponse<?> response) {
    return RouteAttributes.getHeadBody(response).orElseGet(response::body);
  }

  static void setBody(HttpRequest<?> request, MutableHttpResponse<?> response, Object body) {
    if (request.getMethod() == HttpMethod.HEAD) {
      RouteAttributes.setHeadBody(response, body);
      response.body(null);
    } else {
      response.body(body);
    }
  }
}
