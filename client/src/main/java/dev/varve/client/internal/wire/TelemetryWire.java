package dev.varve.client.internal.wire;

import dev.varve.client.v1.TelemetryProto;
import dev.varve.client.v1.TelemetryProto.IngestRequest;
import dev.varve.client.v1.TelemetryProto.IngestResponse;
import dev.varve.client.v1.TelemetryProto.ListVerdictsRequest;
import dev.varve.client.v1.TelemetryProto.ListVerdictsResponse;
import dev.varve.encoding.Json;
import dev.varve.error.internal.Misfit;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.buffer.Ruling;
import java.util.Map;

/** Converts readings, verdicts and verdict queries to and from protobuf. */
public final class TelemetryWire {
  private TelemetryWire() {}

  public static IngestRequest.Reading write(TelemetryRecord record) {
    return IngestRequest.Reading.newBuilder()
        .setId(record.id())
        .setTimestamp(Wire.write(record.timestamp()))
        .setSubject(record.subject())
        .setMeasurementJson(record.measurement().toString())
        .build();
  }

  public static TelemetryRecord read(IngestRequest.Reading in) {
    if (!in.hasTimestamp()) {
      throw new Misfit("it has no timestamp", "Set one");
    }
    return TelemetryRecord.of(
        in.getId(),
        Wire.read(in.getTimestamp()),
        in.getSubject(),
        Json.parse(in.getMeasurementJson()));
  }

  static TelemetryProto.Judgement write(Judgement judgement) {
    return TelemetryProto.Judgement.newBuilder()
        .setId(judgement.id())
        .setSeq(judgement.seq())
        .setSubject(judgement.subject())
        .setTimestamp(Wire.write(judgement.timestamp()))
        .setMeasurementHash(judgement.measurementHash())
        .setVerdict(judgement.verdict().name())
        .setRuleId(Wire.orEmpty(judgement.ruleId()))
        .setRuleSetVersion(Wire.orEmpty(judgement.ruleSetVersion()))
        .setReasoning(judgement.reasoning())
        .build();
  }

  static Ruling read(TelemetryProto.Judgement in) {
    return new Ruling(
        in.getId(),
        in.getSeq(),
        in.getSubject(),
        Wire.read(in.getTimestamp()),
        in.getMeasurementHash(),
        Wire.named(Verdict.class, in.getVerdict()),
        Wire.orNull(in.getRuleId()),
        Wire.orNull(in.getRuleSetVersion()),
        in.getReasoning());
  }

  public static IngestResponse.Result write(IngestResult result) {
    IngestResponse.Result.Builder out =
        IngestResponse.Result.newBuilder()
            .setId(result.id())
            .setOutcome(Wire.name(result.outcome()));
    Wire.set(result.judgement(), judgement -> out.setJudgement(write(judgement)));
    Wire.set(
        result.rejection(), why -> out.setCode(why.code().wireName()).setError(why.getMessage()));
    return out.build();
  }

  public static IngestResult read(IngestResponse.Result in) {
    return in.hasJudgement()
        ? new Results.Ingested(
            in.getId(),
            Wire.named(IngestResult.Outcome.class, in.getOutcome()),
            read(in.getJudgement()),
            null)
        : Results.Ingested.rejected(
            in.getId(), ErrorWire.failure(in.getCode(), in.getError(), Map.of()));
  }

  public static ListVerdictsRequest write(VerdictQuery query) {
    ListVerdictsRequest.Builder out =
        ListVerdictsRequest.newBuilder()
            .addAllVerdicts(query.verdicts().stream().map(Verdict::name).toList())
            .setDescending(query.isDescending())
            .setPageSize(query.pageSize())
            .setCursor(Wire.orEmpty(query.cursor()));
    Wire.set(query.id(), out::setId);
    Wire.set(query.subject(), out::setSubject);
    Wire.set(query.from(), time -> out.setFrom(Wire.write(time)));
    Wire.set(query.to(), time -> out.setTo(Wire.write(time)));
    return out.build();
  }

  public static VerdictQuery read(ListVerdictsRequest in) {
    return VerdictQuery.all()
        .id(in.hasId() ? in.getId() : null)
        .subject(in.hasSubject() ? in.getSubject() : null)
        .from(in.hasFrom() ? Wire.read(in.getFrom()) : null)
        .to(in.hasTo() ? Wire.read(in.getTo()) : null)
        .verdicts(Wire.each(in.getVerdictsList(), name -> Wire.named(Verdict.class, name)))
        .descending(in.getDescending())
        .pageSize(in.getPageSize())
        .after(Wire.orNull(in.getCursor()));
  }

  public static ListVerdictsResponse.Item write(JudgedRecord record) {
    return ListVerdictsResponse.Item.newBuilder()
        .setJudgement(write(record.judgement()))
        .setMeasurementJson(record.measurement().toString())
        .setArrivedAt(Wire.write(record.arrivedAt()))
        .build();
  }

  public static JudgedRecord read(ListVerdictsResponse.Item in) {
    return new BufferedRecord(
        read(in.getJudgement()), Wire.read(in.getArrivedAt()), in.getMeasurementJson());
  }
}
