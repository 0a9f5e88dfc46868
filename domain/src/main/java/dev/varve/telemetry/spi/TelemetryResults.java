package dev.varve.telemetry.spi;

import dev.varve.encoding.Json;
import dev.varve.error.VarveException;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.RuleSetInfo;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Records that implement telemetry's public result interfaces. */
public final class TelemetryResults {
  private TelemetryResults() {}

  /** An {@link IngestResult}. */
  public record IngestResultValue(
      String id,
      IngestResult.Outcome outcome,
      @Nullable Judgement judgement,
      @Nullable VarveException rejection)
      implements IngestResult {
    public static IngestResult accepted(Judgement judgement) {
      return new IngestResultValue(judgement.id(), IngestResult.Outcome.ACCEPTED, judgement, null);
    }

    public static IngestResult duplicate(Judgement first) {
      return new IngestResultValue(first.id(), IngestResult.Outcome.DUPLICATE, first, null);
    }

    public static IngestResult rejected(String id, VarveException why) {
      return new IngestResultValue(id, IngestResult.Outcome.REJECTED, null, why);
    }
  }

  /** An {@link Expiry}. */
  public record ExpiryValue(long days, long records) implements Expiry {}

  /** A {@link ReplayResult}. */
  public record ReplayResultValue(
      long seq,
      ReplayResult.Outcome outcome,
      @Nullable Judgement original,
      @Nullable Judgement replayed,
      @Nullable String reason)
      implements ReplayResult {}

  /** A {@link ReplayReport}. */
  public record ReplayTotals(
      long matched, long diverged, long skipped, long expiredEntries, long recorded)
      implements ReplayReport {}

  /** A {@link JudgedRecord}, with its measurement as canonical JSON. */
  public record JudgedRecordValue(Judgement judgement, Instant arrivedAt, String text)
      implements JudgedRecord {
    @Override
    public Json measurement() {
      return Json.parse(text);
    }
  }

  /** A {@link RuleSetInfo}. */
  public record RuleSetInfoValue(
      String version,
      String hash,
      int ruleCount,
      @Nullable String signedBy,
      Instant loadedAt,
      boolean active)
      implements RuleSetInfo {}
}
