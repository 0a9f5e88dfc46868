package dev.varve.app.http;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.util.List;
import java.util.stream.Stream;

/** A request's {@code If-Match} and {@code If-None-Match}, each as its list of tags. */
record Preconditions(List<String> match, List<String> noneMatch) {
  private static final String ANY = "*";
  private static final String WEAK = "W/";

  static Preconditions of(HttpRequest<?> request) {
    return new Preconditions(
        tags(request, HttpHeaders.IF_MATCH), tags(request, HttpHeaders.IF_NONE_MATCH));
  }

  /** An empty header is one tag that matches nothing, so that it cannot lift a condition. */
  private static List<String> tags(HttpRequest<?> request, String header) {
    return request.getHeaders().getAll(header).stream()
        .flatMap(value -> Stream.of(value.split(",", -1)))
        .map(tag -> tag.strip().replace("\"", ""))
        .toList();
  }

  static String header(Row row) {
    return '"' + row.etag() + '"';
  }

  boolean isEmpty() {
    return match.isEmpty() && noneMatch.isEmpty();
  }

  /** For a read: whether the caller has this row already. Throws if it wanted another. */
  boolean isCached(String table, Row row) {
    String etag = row.etag();
    if (!match.isEmpty() && !match.contains(ANY) && !match.contains(etag)) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "meet If-Match",
              "the row has changed",
              "Read it without that header")
          .with("table", table);
    }
    return noneMatch.contains(ANY) || noneMatch.contains(etag) || noneMatch.contains(WEAK + etag);
  }

  /** For a write: makes them conditions of its batch, which are checked as it commits. */
  WriteBatch addTo(WriteBatch batch, String table, Object... key) {
    if (match.size() > 1 || !(noneMatch.isEmpty() || noneMatch.equals(List.of(ANY)))) {
      throw Errors.invalid(
          "use the condition",
          "a write takes one tag or * in If-Match, and only * in If-None-Match",
          "Send the ETag that you read");
    }
    for (String tag : match) {
      if (tag.equals(ANY)) {
        batch.requirePresent(table, key);
      } else {
        batch.requireEtag(table, tag, key);
      }
    }
    return noneMatch.isEmpty() ? batch : batch.requireAbsent(table, key);
  }
}
