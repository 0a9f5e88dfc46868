package dev.varve.app.server.http;

import dev.varve.error.spi.Errors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A row's key as a URL gives it: a path segment for each column, or else a {@code key} parameter
 * for each.
 */
record RowKey(List<String> values) {
  static final String NAME = "key";

  /** {@code firstSegment} is null for a route with no key in its path. */
  static RowKey read(RequestTarget target, @Nullable Integer firstSegment) {
    List<String> segments = target.segments();
    List<String> inPath =
        firstSegment == null ? List.of() : segments.subList(firstSegment, segments.size());
    List<String> inQuery = target.all(NAME);
    // The router ignores a trailing slash, which would leave an empty segment.
    if (inPath.isEmpty() == inQuery.isEmpty()
        || inPath.contains("")
        || segments.get(segments.size() - 1).isEmpty()) {
      throw Errors.invalid(
          "read the key",
          "it must stand either in the path, with no empty segment, or in key parameters",
          "Write /records/a/b or /records?key=a&key=b");
    }
    return new RowKey(inPath.isEmpty() ? inQuery : inPath);
  }

  Object[] toArray() {
    return values.toArray();
  }
}
