package dev.varve.app.json;

import dev.varve.telemetry.ReplayReport;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The totals of judging stored readings again.
 *
 * @param replayed how many readings were judged again
 * @param matched how many of them got the same result
 * @param diverged how many of them got a different result
 * @param skipped how many could not be judged again
 * @param expiredEntries how many ledger entries in the range retention has removed
 * @param recorded how many new verdicts were appended to the ledger
 */
@Schema(name = "ReplayTotals")
public record ReplayTotalsResponse(
    long replayed, long matched, long diverged, long skipped, long expiredEntries, long recorded) {
  public static ReplayTotalsResponse of(ReplayReport report) {
    return new ReplayTotalsResponse(
        report.replayed(),
        report.matched(),
        report.diverged(),
        report.skipped(),
        report.expiredEntries(),
        report.recorded());
  }
}
