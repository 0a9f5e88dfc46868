package dev.varve.app.server.http;

import dev.varve.error.spi.Errors;
import dev.varve.records.WriteBatch;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpMethod;
import io.micronaut.http.HttpRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A request's {@code If-Match} and {@code If-None-Match}, each as its list of tags. {@link
 * ResponseSelector} evaluates them for every read. A route that writes either takes this as an
 * argument and checks it as it commits, or is refused.
 */
record Preconditions(List<String> match, List<String> noneMatch) {
  static Preconditions of(HttpRequest<?> request) {
    return new Preconditions(
        tags(request, HttpHeaders.IF_MATCH), tags(request, HttpHeaders.IF_NONE_MATCH));
  }

  private static List<String> tags(HttpRequest<?> request, String header) {
    if (!request.getHeaders().contains(header)) {
      return List.of();
    }
    return request.getHeaders().getAll(header).stream()
        .flatMap(value -> EntityTags.parse(value).stream())
        .toList();
  }

  static boolean isRead(HttpRequest<?> request) {
    return request.getMethod() == HttpMethod.GET || request.getMethod() == HttpMethod.HEAD;
  }

  /** Refuses a write with a condition that its route would not check as it commits. */
  static void requireSupported(HttpRequest<?> request, boolean routeChecksThem) {
    if (isRead(request)) {
      return;
    }
    Preconditions given = of(request);
    if (!given.isEmpty() && !routeChecksThem) {
      throw Errors.invalid(
          "use " + (given.match.isEmpty() ? HttpHeaders.IF_NONE_MATCH : HttpHeaders.IF_MATCH),
          "this route takes no condition, so nothing was done",
          "Leave it out, or use it on a route that puts or deletes one row");
    }
    // If-Match replaces If-Unmodified-Since where a request has both (RFC 9110, section 13.1.4).
    if (given.match.isEmpty() && request.getHeaders().contains(HttpHeaders.IF_UNMODIFIED_SINCE)) {
      throw Errors.invalid(
          "use " + HttpHeaders.IF_UNMODIFIED_SINCE,
          "no route compares dates, so nothing was done",
          "Leave it out, or send a row's ETag in If-Match");
    }
  }

  boolean isEmpty() {
    return match.isEmpty() && noneMatch.isEmpty();
  }

  /** For a read: whether {@code If-Match} allows an answer with this tag, or with none. */
  boolean allows(@Nullable String etag) {
    return match.isEmpty() || match.stream().anyMatch(tag -> EntityTags.matchesStrongly(tag, etag));
  }

  /** For a read: whether {@code If-None-Match} says that the caller has this answer already. */
  boolean isCached(@Nullable String etag) {
    return noneMatch.stream().anyMatch(tag -> EntityTags.matchesWeakly(tag, etag));
  }

  /** For a write: makes them conditions of its batch, which are checked as it commits. */
  WriteBatch addTo(WriteBatch batch, String table, Object... key) {
    if (match.size() > 1 || !(noneMatch.isEmpty() || noneMatch.equals(List.of(EntityTags.ANY)))) {
      throw Errors.invalid(
          "use the condition",
          "a write takes one tag or * in If-Match, and only * in If-None-Match",
          "Send the ETag that you read");
    }
    for (String tag : match) {
      if (tag.equals(EntityTags.ANY)) {
        batch.requirePresent(table, key);
      } else {
        batch.requireEtag(table, EntityTags.digest(tag), key);
      }
    }
    return noneMatch.isEmpty() ? batch : batch.requireAbsent(table, key);
  }
}
