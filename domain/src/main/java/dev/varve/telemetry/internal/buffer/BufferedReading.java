package dev.varve.telemetry.internal.buffer;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.EpochMicros;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.TypedKey;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.spi.JudgementValue;
import dev.varve.telemetry.spi.TelemetryResults;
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
public record BufferedReading(JudgementValue judgement, Instant arrivedAt, String text) {
  /** A verdict is stored as its index in this list. */
  private static final List<Verdict> VERDICTS =
      List.of(
          Verdict.CLEAR,
          Verdict.FLAG,
          Verdict.NULL_UNMAPPED,
          Verdict.NULL_STALE,
          Verdict.DISCRETIONARY);

  private static final long MICROS_PER_DAY = 86_400_000_000L;

  /** The day, in UTC, of a time. */
  public static long dayOf(long time) {
    return Math.floorDiv(time, MICROS_PER_DAY);
  }

  /** The first time of a day. */
  public static long startOf(long day) {
    return day * MICROS_PER_DAY;
  }

  /** The key under which a judged reading is stored. */
  public static TypedKey keyOf(JudgementValue judgement) {
    return TelemetryKeys.record(judgement.subjectKey(), judgement.time(), judgement.seq());
  }

  public static BufferedReading decode(ScanPage.Item item) {
    ByteReader in = ByteReader.checksummed(item.value().array(), "a telemetry record");
    String id = in.text();
    String subject =
        Objects.requireNonNullElseGet(
            in.optionalText(), () -> TelemetryKeys.subjectIn(item.typedKey()));
    String hash = in.hash().toString();
    int verdict = in.octet();
    if (verdict >= VERDICTS.size()) {
      throw in.damaged();
    }
    JudgementValue judgementValue =
        new JudgementValue(
            id,
            TelemetryKeys.lastNumberIn(item.typedKey()),
            subject,
            EpochMicros.toInstant(TelemetryKeys.timeIn(item.typedKey())),
            hash,
            VERDICTS.get(verdict),
            in.optionalText(),
            in.optionalText(),
            in.text());
    return new BufferedReading(judgementValue, in.time(), in.text());
  }

  public byte[] encode() {
    return new ByteWriter()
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
        .toChecksummedBytes();
  }

  /** The measurement, as rules read it. */
  public @Nullable Object tree() {
    return JsonReader.parse(text);
  }

  public JudgedRecord toResult() {
    return new TelemetryResults.JudgedRecordValue(judgement, arrivedAt, text);
  }
}
