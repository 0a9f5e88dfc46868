package dev.varve.app.json;

import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.InvalidValueException;
import dev.varve.schema.ColumnType;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.Judgement;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.TrustedKey;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Telemetry, rule sets and replays as JSON. A verdict is spelt in capitals. */
public final class TelemetryJsonMapper {
  private TelemetryJsonMapper() {}

  public static JsonMap ingested(IngestResult result) {
    Optional<Judgement> judgement = Optional.ofNullable(result.judgement());
    JsonMap map =
        JsonMap.of("id", result.id().isEmpty() ? null : result.id())
            .with("outcome", result.outcome())
            .with("seq", judgement.map(Judgement::seq).orElse(null))
            .with("verdict", judgement.map(found -> found.verdict().name()).orElse(null))
            .with("rule_id", judgement.map(Judgement::ruleId).orElse(null))
            .with("reasoning", judgement.map(Judgement::reasoning).orElse(null));
    VarveException rejection = result.rejection();
    return rejection == null
        ? map
        : map.with("code", rejection.code().wireName()).with("error", rejection.getMessage());
  }

  public static JsonMap record(JudgedRecord record) {
    Judgement judgement = record.judgement();
    return JsonMap.of("id", judgement.id())
        .with("seq", judgement.seq())
        .with("subject", judgement.subject())
        .with("timestamp", judgement.timestamp())
        .with("measurement", record.measurement())
        .with("verdict", judgement.verdict().name())
        .with("rule_id", judgement.ruleId())
        .with("rule_set_version", judgement.ruleSetVersion())
        .with("reasoning", judgement.reasoning())
        .with("measurement_hash", judgement.measurementHash())
        .with("arrived_at", record.arrivedAt());
  }

  public static JsonMap expiry(Expiry expiry) {
    return JsonMap.of("days", expiry.days()).with("records", expiry.records());
  }

  public static JsonMap ruleSet(RuleSetInfo info) {
    return JsonMap.of("version", info.version())
        .with("hash", info.hash())
        .with("rules", info.ruleCount())
        .with("signed_by", info.signedBy())
        .with("loaded_at", info.loadedAt())
        .with("active", info.active());
  }

  public static JsonMap key(TrustedKey key) {
    return JsonMap.of("key_id", key.id()).with("public_key_pem", key.pem());
  }

  public static JsonMap replayed(ReplayResult result) {
    Optional<Judgement> original = Optional.ofNullable(result.original());
    Optional<Judgement> again = Optional.ofNullable(result.replayed());
    return JsonMap.of("seq", result.seq())
        .with("id", original.map(Judgement::id).orElse(null))
        .with("outcome", result.outcome())
        .with("original_verdict", original.map(found -> found.verdict().name()).orElse(null))
        .with("replayed_verdict", again.map(found -> found.verdict().name()).orElse(null))
        .with("original_reasoning", original.map(Judgement::reasoning).orElse(null))
        .with("replayed_reasoning", again.map(Judgement::reasoning).orElse(null))
        .with("reason", result.reason());
  }

  public static JsonMap report(ReplayReport report) {
    return JsonMap.of("replayed", report.replayed())
        .with("matched", report.matched())
        .with("diverged", report.diverged())
        .with("skipped", report.skipped())
        .with("expired_entries", report.expiredEntries())
        .with("recorded", report.recorded());
  }

  /** A query from a caller's words. Each value may list several verdicts, with commas between. */
  public static VerdictQuery parseQuery(
      @Nullable String from, @Nullable String to, List<String> verdicts) {
    try {
      return VerdictQuery.all()
          .from(parseTime(from))
          .to(parseTime(to))
          .verdicts(
              verdicts.stream()
                  .flatMap(words -> Stream.of(words.split(",", -1)))
                  .map(TelemetryJsonMapper::parseVerdict)
                  .toList());
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("list verdicts");
    }
  }

  private static @Nullable Instant parseTime(@Nullable String text) {
    return text == null ? null : (Instant) ColumnType.TIMESTAMP.convert(text);
  }

  private static Verdict parseVerdict(String word) {
    List<String> names = Stream.of(Verdict.values()).map(Verdict::name).toList();
    String name = word.strip().toUpperCase(Locale.ROOT);
    if (!names.contains(name)) {
      throw new InvalidValueException(
          Errors.quote(word) + " is not a verdict", "Use one of " + String.join(", ", names));
    }
    return Verdict.valueOf(name);
  }
}
