package dev.varve.app.json;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.internal.RecordTrees;
import dev.varve.telemetry.internal.buffer.Results;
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
public record Submission(
    String id, @Nullable TelemetryRecord record, @Nullable VarveException flaw) {
  /** Catches what {@code make} refuses. */
  public static Submission of(String id, Supplier<TelemetryRecord> make) {
    try {
      return new Submission(id, make.get(), null);
    } catch (Misfit misfit) {
      return new Submission(id, null, misfit.during("ingest a record"));
    } catch (VarveException flaw) {
      return new Submission(id, null, flaw);
    }
  }

  public static Submission ofTree(@Nullable Object tree) {
    String id =
        tree instanceof Map<?, ?> members && members.get("id") instanceof String text ? text : "";
    return of(id, () -> RecordTrees.read(tree));
  }

  /** Refuses a request that has more records than one may. */
  public static void checkCount(int records) {
    if (records > Limits.TRANSACTION_WRITES) {
      throw new Misfit(ErrorCode.TOO_LARGE, "it is past the limit of 10,000 records", "Split it");
    }
  }

  /** Ingests those that are records, and gives a result for each of them all, in order. */
  public static List<IngestResult> ingest(Telemetry telemetry, List<Submission> all) {
    Iterator<IngestResult> judged =
        telemetry
            .ingestAll(all.stream().map(Submission::record).filter(Objects::nonNull).toList())
            .iterator();
    List<IngestResult> results = new ArrayList<>();
    for (Submission each : all) {
      results.add(
          each.flaw == null ? judged.next() : Results.Ingested.rejected(each.id, each.flaw));
    }
    return results;
  }
}
