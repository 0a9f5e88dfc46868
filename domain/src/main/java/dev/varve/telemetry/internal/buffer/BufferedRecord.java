package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.Json;
import dev.varve.encoding.internal.JsonReader;
import dev.varve.encoding.internal.Micros;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.TelemetryKeys;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A reading in its stored form. The verdict is kept here as well as in the ledger, so that a
 * listing reads one range, and outlasts the ledger's retention.
 *
 * @param text the canonical measurement
 */
public record BufferedRecord(Ruling judgement, Instant arrivedAt, String text)
    implements JudgedRecord {
  /** A verdict is stored as its index in this list. */
  private static final List<Verdict> VERDICTS =
      List.of(
          Verdict.CLEAR,
          Verdict.FLAG,
          Verdict.NULL_UNMAPPED,
          Verdict.NULL_STALE,
          Verdict.DISCRETIONARY);

  private static final long MICROS_A_DAY = 86_400_000_000L;

  /** The day, in UTC, of a time. */
  public static long dayOf(long time) {
    return Math.floorDiv(time, MICROS_A_DAY);
  }

  /** The first time of a day. */
  public static long startOf(long day) {
    return day * MICROS_A_DAY;
  }

  public static BufferedRecord decode(Found.Item item) {
    Unpacker in = Unpacker.sealed(item.value().array(), "a telemetry record");
    String id = in.text();
    String subject =
        Objects.requireNonNullElseGet(
            in.optionalText(), () -> TelemetryKeys.subjectIn(item.slot()));
    String hash = in.hash().toString();
    int verdict = in.octet();
    if (verdict >= VERDICTS.size()) {
      throw in.damaged();
    }
    Ruling ruling =
        new Ruling(
            id,
            TelemetryKeys.lastNumberIn(item.slot()),
            subject,
            Micros.toInstant(TelemetryKeys.timeIn(item.slot())),
            hash,
            VERDICTS.get(verdict),
            in.optionalText(),
            in.optionalText(),
            in.text());
    return new BufferedRecord(ruling, in.time(), in.text());
  }

  public byte[] encode() {
    return new Packer()
        .text(judgement.id())
        .optionalText(
            judgement.subject().equals(judgement.subjectKey()) ? null : judgement.subject())
        .raw(HexFormat.of().parseHex(judgement.measurementHash()))
        .octet(VERDICTS.indexOf(judgement.verdict()))
        .optionalText(judgement.ruleId())
        .optionalText(judgement.ruleSetVersion())
        .text(judgement.reasoning())
        .time(arrivedAt)
        .text(text)
        .sealed();
  }

  /** The measurement, as rules read it. */
  public @Nullable Object tree() {
    return JsonReader.parse(text);
  }

  @Override
  public Json measurement() {
    return Json.parse(text);
  }
}
