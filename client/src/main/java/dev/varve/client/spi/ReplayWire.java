package dev.varve.client.spi;

import dev.varve.client.v1.TelemetryProto.ReplayRequest;
import dev.varve.client.v1.TelemetryProto.ReplayResponse;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.spi.TelemetryResults;

/**
 * Converts the options and results of re-evaluating telemetry verdicts to and from protobuf. The
 * RPC method, not the message, says whether the results are recorded.
 */
public final class ReplayWire {
  private ReplayWire() {}

  public static ReplayRequest write(ReplayOptions options) {
    ReplayRequest.Builder out =
        ReplayRequest.newBuilder().setFrom(options.from()).setTo(options.to());
    WireConversions.set(options.ruleSet(), out::setRuleSet);
    return out.build();
  }

  public static ReplayOptions read(ReplayRequest in) {
    return ReplayOptions.range(
            in.hasFrom() ? in.getFrom() : 1, in.hasTo() ? in.getTo() : Long.MAX_VALUE)
        .withRuleSet(in.hasRuleSet() ? in.getRuleSet() : null);
  }

  public static ReplayResponse.Replayed write(ReplayResult result) {
    ReplayResponse.Replayed.Builder out =
        ReplayResponse.Replayed.newBuilder()
            .setSeq(result.seq())
            .setOutcome(WireConversions.name(result.outcome()))
            .setReason(WireConversions.orEmpty(result.reason()));
    WireConversions.set(
        result.original(), judgement -> out.setOriginal(TelemetryWire.write(judgement)));
    WireConversions.set(
        result.replayed(), judgement -> out.setReplayed(TelemetryWire.write(judgement)));
    return out.build();
  }

  public static ReplayResult read(ReplayResponse.Replayed in) {
    return new TelemetryResults.ReplayResultValue(
        in.getSeq(),
        WireConversions.named(ReplayResult.Outcome.class, in.getOutcome()),
        in.hasOriginal() ? TelemetryWire.read(in.getOriginal()) : null,
        in.hasReplayed() ? TelemetryWire.read(in.getReplayed()) : null,
        WireConversions.orNull(in.getReason()));
  }

  public static ReplayResponse.Counts write(ReplayReport report) {
    return ReplayResponse.Counts.newBuilder()
        .setMatched(report.matched())
        .setDiverged(report.diverged())
        .setSkipped(report.skipped())
        .setExpiredEntries(report.expiredEntries())
        .setRecorded(report.recorded())
        .build();
  }

  public static ReplayReport read(ReplayResponse.Counts in) {
    return new TelemetryResults.ReplayTotals(
        in.getMatched(),
        in.getDiverged(),
        in.getSkipped(),
        in.getExpiredEntries(),
        in.getRecorded());
  }
}
