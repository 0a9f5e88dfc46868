package dev.varve.app.server.http;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import io.micronaut.core.annotation.Order;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpHeaders;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.ResponseFilter;
import io.micronaut.http.annotation.ServerFilter;
import java.util.List;

/**
 * Chooses what is sent of a route's answer: its body, plain or compressed, or for a conditional
 * read a 304 or a refusal. One filter does both, because a 304 must carry the {@code ETag} and the
 * {@code Vary} that the full answer would have had.
 */
@ServerFilter(ServerFilter.MATCH_ALL_PATTERN)
@Order(FilterOrder.RESPONSE_SELECTION)
final class ResponseSelector {
  private static final List<String> KEPT_IN_304 =
      List.of(HttpHeaders.DATE, HttpHeaders.ETAG, HttpHeaders.VARY, HttpHeaders.CACHE_CONTROL);

  @ResponseFilter
  MutableHttpResponse<?> select(HttpRequest<?> request, MutableHttpResponse<?> response) {
    byte[] body = body(response);
    boolean gzip = negotiate(request, response.getHeaders(), body);
    if (Preconditions.isRead(request) && response.code() == HttpStatus.OK.getCode()) {
      Preconditions conditions = Preconditions.of(request);
      String etag = response.getHeaders().get(HttpHeaders.ETAG);
      if (!conditions.allows(etag)) {
        return keeping(List.of(HttpHeaders.DATE), response, unmatched(request));
      }
      if (conditions.isCached(etag)) {
        return keeping(KEPT_IN_304, response, HttpResponse.notModified());
      }
    }
    if (gzip) {
      response.getHeaders().set(HttpHeaders.CONTENT_ENCODING, GzipEncoding.NAME);
      HttpResponses.setBody(request, response, GzipEncoding.compress(body));
    }
    return response;
  }

  /** Returns whether to compress, and sets the headers that depend on that choice. */
  private static boolean negotiate(
      HttpRequest<?> request, MutableHttpHeaders headers, byte[] body) {
    if (body.length < GzipEncoding.SMALLEST_BODY_BYTES) {
      return false;
    }
    String vary = headers.get(HttpHeaders.VARY);
    headers.set(HttpHeaders.VARY, (vary == null ? "" : vary + ", ") + HttpHeaders.ACCEPT_ENCODING);
    boolean gzip = GzipEncoding.isAccepted(request);
    String etag = headers.get(HttpHeaders.ETAG);
    if (gzip && etag != null) {
      headers.set(HttpHeaders.ETAG, EntityTags.gzipped(etag));
    }
    return gzip;
  }

  private static MutableHttpResponse<?> unmatched(HttpRequest<?> request) {
    VarveException refusal =
        Errors.cannot(
            ErrorCode.CONFLICT,
            "meet If-Match",
            "the answer has no such ETag",
            "Read it without that header");
    MutableHttpResponse<byte[]> problem = RouteExceptionHandler.problem(request, refusal);
    HttpResponses.setBody(request, problem, body(problem));
    return problem;
  }

  private static MutableHttpResponse<?> keeping(
      List<String> headers, HttpResponse<?> full, MutableHttpResponse<?> replacement) {
    for (String name : headers) {
      full.getHeaders().getAll(name).forEach(value -> replacement.header(name, value));
    }
    return replacement;
  }

  private static byte[] body(MutableHttpResponse<?> response) {
    return HttpResponses.body(response) instanceof byte[] bytes ? bytes : new byte[0];
  }
}
