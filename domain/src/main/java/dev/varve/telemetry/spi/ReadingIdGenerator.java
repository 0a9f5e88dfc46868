package dev.varve.telemetry.spi;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Hash;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Generates ids for readings that come without one, as a CSV file's do, from the time and a digest
 * of the subject and the values. A reading therefore has the same id however its file is saved or
 * sorted, and in an export that overlaps an earlier one. Identical readings are told apart by a
 * count.
 */
public final class ReadingIdGenerator {
  private static final int MAX_TRACKED = 1 << 16;

  private record Content(Instant time, long digest) {}

  private final Map<Content, Integer> counts = new LinkedHashMap<>();
  private Instant latestForgotten = Instant.MIN;
  private Instant earliestForgotten = Instant.MAX;
  private long rows;

  /** The id of a file's next reading. Each file takes a generator of its own. */
  public String next(String subject, Instant time, Map<String, Object> measurement) {
    rows++;
    Content content = new Content(time, digest(subject, measurement));
    String id = time + "-" + HexFormat.of().toHexDigits(content.digest());
    if (!time.isAfter(latestForgotten) && !time.isBefore(earliestForgotten)) {
      // Memory is bounded, so whether an equal row came long before is not known.
      return id + "-row" + rows;
    }
    int count = counts.merge(content, 1, Integer::sum);
    if (counts.size() > MAX_TRACKED) {
      forget(counts.keySet().iterator().next());
    }
    return count == 1 ? id : id + "-" + count;
  }

  private void forget(Content oldest) {
    counts.remove(oldest);
    latestForgotten = oldest.time().isAfter(latestForgotten) ? oldest.time() : latestForgotten;
    earliestForgotten =
        oldest.time().isBefore(earliestForgotten) ? oldest.time() : earliestForgotten;
  }

  private static long digest(String subject, Map<String, Object> measurement) {
    List<String> members = new ArrayList<>();
    measurement.forEach(
        (name, value) ->
            members.add(
                JsonWriter.exact(
                    List.of(
                        name,
                        value instanceof BigDecimal number
                            ? number.stripTrailingZeros()
                            : value))));
    Collections.sort(members);
    return Hash.of(TelemetryNames.subjectKey(subject) + "\n" + String.join("\n", members))
        .leadingLong();
  }
}
