package dev.varve.app.json;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.WriteLimit;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.spi.ReadingJson;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A telemetry record as it was sent: either the record, or why it is none.
 *
 * @param id empty if it has none
 */
public record SubmittedReading(
    String id, @Nullable TelemetryRecord record, @Nullable VarveException flaw) {
  /** Catches what {@code make} refuses. */
  public static SubmittedReading of(String id, Supplier<TelemetryRecord> make) {
    try {
      return new SubmittedReading(id, make.get(), null);
    } catch (InvalidValueException invalidValue) {
      return new SubmittedReading(id, null, invalidValue.during("ingest a record"));
    } catch (VarveException flaw) {
      return new SubmittedReading(id, null, flaw);
    }
  }

  public static SubmittedReading ofTree(@Nullable Object tree) {
    String id =
        tree instanceof Map<?, ?> members && members.get("id") instanceof String text ? text : "";
    return of(id, () -> ReadingJson.read(tree));
  }

  /** Refuses a request that has more records than one may. */
  public static void checkCount(int records) {
    if (WriteLimit.isExceededBy(records)) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "it is past the limit of " + WriteLimit.text() + " records",
          "Split it");
    }
  }

  /** Ingests those that are records, and gives a result for each of them all, in order. */
  public static List<IngestResult> ingest(Telemetry telemetry, List<SubmittedReading> all) {
    Iterator<IngestResult> judged =
        telemetry
            .ingestAll(all.stream().map(SubmittedReading::record).filter(Objects::nonNull).toList())
            .iterator();
    List<IngestResult> results = new ArrayList<>();
    for (SubmittedReading each : all) {
      results.add(
          each.flaw == null
              ? judged.next()
              : TelemetryResults.IngestResultValue.rejected(each.id, each.flaw));
    }
    return results;
  }
}
