package dev.varve.benchmarks.suite;

import dev.varve.telemetry.TelemetryRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Generates one sensor's readings, one a second, and the telemetry rule that evaluates their mean.
 */
final class ReadingGenerator {
  static final String SUBJECT = "boiler";
  static final int BATCH = 500;
  static final int HOUR = 3_600;
  static final int MOST = 50;

  /** Far enough back that no run catches up with the clock. */
  private static final long START = Instant.parse("2020-01-01T00:00:00Z").getEpochSecond();

  record Reading(long number, long second, int value) {
    String measurement() {
      return "{\"celsius\":" + value + "}";
    }

    TelemetryRecord toRecord() {
      return TelemetryRecord.of(
          "r" + number, Instant.ofEpochSecond(second), SUBJECT, Map.of("celsius", value));
    }
  }

  private final SplittableRandom random = new SplittableRandom(1);
  private final boolean someLate;
  private long made;

  /** With {@code someLate}, every tenth reading is from up to an hour before. */
  ReadingGenerator(boolean someLate) {
    this.someLate = someLate;
  }

  static String rules(long window) {
    return """
        {"metadata": {"version": "1"}, "tag_registry": {"%s": "mean"}, "rules": [{"id": "mean", "track": "symbolic",
         "predicate": {"operator": "window_avg", "metric": "celsius", "seconds": %s, "op": "lte", "value": %s}}]}
        """
        .formatted(SUBJECT, window, MOST);
  }

  List<Reading> nextBatch() {
    List<Reading> batch = new ArrayList<>();
    for (; batch.size() < BATCH; made++) {
      long late = someLate && made % 10 == 9 ? random.nextInt(HOUR) : 0;
      batch.add(new Reading(made, START + made - late, random.nextInt(2 * MOST + 1)));
    }
    return batch;
  }

  long made() {
    return made;
  }
}
