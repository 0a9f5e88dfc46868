package dev.varve.client.spi;

import dev.varve.client.v1.TelemetryProto;
import dev.varve.client.v1.TelemetryProto.IngestRequest;
import dev.varve.client.v1.TelemetryProto.IngestResponse;
import dev.varve.client.v1.TelemetryProto.ListVerdictsRequest;
import dev.varve.client.v1.TelemetryProto.ListVerdictsResponse;
import dev.varve.encoding.Json;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.Map;

/** Converts readings, verdicts and verdict queries to and from protobuf. */
public final class TelemetryWire {
  private TelemetryWire() {}

  public static IngestRequest.Reading write(TelemetryRecord record) {
    return IngestRequest.Reading.newBuilder()
        .setId(record.id())
        .setTimestamp(WireConversions.write(record.timestamp()))
        .setSubject(record.subject())
        .setMeasurementJson(record.measurement().toString())
        .build();
  }

  public static TelemetryRecord read(IngestRequest.Reading in) {
    if (!in.hasTimestamp()) {
      throw new InvalidValueException("it has no timestamp", "Set one");
    }
    return TelemetryRecord.of(
        in.getId(),
        WireConversions.read(in.getTimestamp()),
        in.getSubject(),
        Json.parse(in.getMeasurementJson()));
  }

  static TelemetryProto.Judgement write(Judgement judgement) {
    return TelemetryProto.Judgement.newBuilder()
        .setId(judgement.id())
        .setSeq(judgement.seq())
        .setSubject(judgement.subject())
        .setTimestamp(WireConversions.write(judgement.timestamp()))
        .setMeasurementHash(judgement.measurementHash())
        .setVerdict(judgement.verdict().name())
        .setRuleId(WireConversions.orEmpty(judgement.ruleId()))
        .setRuleSetVersion(WireConversions.orEmpty(judgement.ruleSetVersion()))
        .setReasoning(judgement.reasoning())
        .build();
  }

  static JudgementValue read(TelemetryProto.Judgement in) {
    return new JudgementValue(
        in.getId(),
        in.getSeq(),
        in.getSubject(),
        WireConversions.read(in.getTimestamp()),
        in.getMeasurementHash(),
        WireConversions.named(Verdict.class, in.getVerdict()),
        WireConversions.orNull(in.getRuleId()),
        WireConversions.orNull(in.getRuleSetVersion()),
        in.getReasoning());
  }

  public static IngestResponse.Result write(IngestResult result) {
    IngestResponse.Result.Builder out =
        IngestResponse.Result.newBuilder()
            .setId(result.id())
            .setOutcome(WireConversions.name(result.outcome()));
    WireConversions.set(result.judgement(), judgement -> out.setJudgement(write(judgement)));
    WireConversions.set(
        result.rejection(), why -> out.setCode(why.code().wireName()).setError(why.getMessage()));
    return out.build();
  }

  public static IngestResult read(IngestResponse.Result in) {
    return in.hasJudgement()
        ? new TelemetryResults.IngestResultValue(
            in.getId(),
            WireConversions.named(IngestResult.Outcome.class, in.getOutcome()),
            read(in.getJudgement()),
            null)
        : TelemetryResults.IngestResultValue.rejected(
            in.getId(), ErrorWire.failure(in.getCode(), in.getError(), Map.of()));
  }

  public static ListVerdictsRequest write(VerdictQuery query) {
    ListVerdictsRequest.Builder out =
        ListVerdictsRequest.newBuilder()
            .addAllVerdicts(query.verdicts().stream().map(Verdict::name).toList())
            .setDescending(query.isDescending())
            .setPageSize(query.pageSize())
            .setCursor(WireConversions.orEmpty(query.cursor()));
    WireConversions.set(query.id(), out::setId);
    WireConversions.set(query.subject(), out::setSubject);
    WireConversions.set(query.from(), time -> out.setFrom(WireConversions.write(time)));
    WireConversions.set(query.to(), time -> out.setTo(WireConversions.write(time)));
    return out.build();
  }

  public static VerdictQuery read(ListVerdictsRequest in) {
    return VerdictQuery.all()
        .id(in.hasId() ? in.getId() : null)
        .subject(in.hasSubject() ? in.getSubject() : null)
        .from(in.hasFrom() ? WireConversions.read(in.getFrom()) : null)
        .to(in.hasTo() ? WireConversions.read(in.getTo()) : null)
        .verdicts(
            WireConversions.each(
                in.getVerdictsList(), name -> WireConversions.named(Verdict.class, name)))
        .descending(in.getDescending())
        .pageSize(in.getPageSize())
        .after(WireConversions.orNull(in.getCursor()));
  }

  public static ListVerdictsResponse.Item write(JudgedRecord record) {
    return ListVerdictsResponse.Item.newBuilder()
        .setJudgement(write(record.judgement()))
        .setMeasurementJson(record.measurement().toString())
        .setArrivedAt(WireConversions.write(record.arrivedAt()))
        .build();
  }

  public static JudgedRecord read(ListVerdictsResponse.Item in) {
    return new TelemetryResults.JudgedRecordValue(
        read(in.getJudgement()), WireConversions.read(in.getArrivedAt()), in.getMeasurementJson());
  }
}
