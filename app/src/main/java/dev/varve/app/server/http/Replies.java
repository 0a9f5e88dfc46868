package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.json.JsonMap;
import dev.varve.app.json.JsonText;
import dev.varve.app.json.Problems;
import dev.varve.app.server.operations.RequestTrace;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import java.util.function.Function;

/** Shapes and failures as responses. */
final class Replies {
  private Replies() {}

  static MutableHttpResponse<byte[]> ok(JsonMap map) {
    return json(HttpStatus.OK, map);
  }

  static <T> MutableHttpResponse<byte[]> page(Page<T> page, Function<T, JsonMap> shape) {
    return ok(map(page, shape));
  }

  static <T> JsonMap map(Page<T> page, Function<T, JsonMap> shape) {
    return JsonMap.of("items", page.map(shape).items()).with("cursor", page.cursor());
  }

  static MutableHttpResponse<byte[]> json(HttpStatus status, JsonMap map) {
    return fill(HttpResponse.status(status), MediaType.APPLICATION_JSON, map);
  }

  static MutableHttpResponse<byte[]> bytes(String type, byte[] body) {
    return fill(HttpResponse.ok(), type, body);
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
    JsonMap map = Problems.of(failure, response.code(), response.reason()).with("request_id", id);
    return fill(response, MediaType.APPLICATION_JSON_PROBLEM, map);
  }

  private static MutableHttpResponse<byte[]> fill(
      MutableHttpResponse<?> response, String type, JsonMap map) {
    return fill(response, type, (JsonText.of(map) + "\n").getBytes(UTF_8));
  }

  private static MutableHttpResponse<byte[]> fill(
      MutableHttpResponse<?> response, String type, byte[] body) {
    response.getHeaders().set(HttpHeaders.CONTENT_TYPE, type);
    response.getHeaders().set("X-Content-Type-Options", "nosniff");
    return response.body(body);
  }
}
