package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.Json;
import dev.varve.error.VarveException;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.Verdict;
import dev.varve.telemetry.VerdictQuery;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Tuple;

/**
 * Generates API calls that ingest readings, load telemetry rules, and list, re-evaluate and expire
 * verdicts.
 */
final class TelemetryCalls {
  /** Two days before the scripts' clock starts. */
  static final Instant START = Instant.parse("2029-12-30T00:00:00Z");

  /** Names of which one is a prefix of another, two spellings of one, and one with no rule. */
  private static final List<String> SUBJECTS =
      List.of("s", "s 1", " S  1", "\u00e9\ud83d\ude00", "other");

  private static final List<String> PREDICATES =
      List.of(
          "'operator': 'window_sum', 'metric': 'v', 'seconds': 3600, 'op': 'lt', 'value': 0.3",
          "'operator': 'window_avg', 'metric': 'w.x', 'seconds': 100000, 'op': 'gte', 'value': 1",
          "'operator': 'debounce', 'seconds': 60, 'then': {'operator': 'window_count', 'seconds': 7200, 'value': 2}",
          "'operator': 'range', 'metric': 'v', 'min': 0, 'max': 1");

  private TelemetryCalls() {}

  static Arbitrary<ApiCall> any() {
    Arbitrary<String> tenants = Arbitraries.of("a", "a", "a", "a", "ab", "b");
    Arbitrary<Integer> versions = Arbitraries.integers().between(0, PREDICATES.size() - 1);
    Arbitrary<Boolean> flags = Arbitraries.of(false, true);
    return Arbitraries.frequencyOf(
        Tuple.of(
            6,
            Combinators.combine(tenants, records().list().ofMaxSize(8)).as(TelemetryCalls::ingest)),
        Tuple.of(3, Combinators.combine(tenants, versions).as(TelemetryCalls::load)),
        Tuple.of(
            2,
            Combinators.combine(tenants, Arbitraries.of("", "s", "S 1"), PageWalker.sizes(), flags)
                .as(TelemetryCalls::list)),
        Tuple.of(
            2,
            Combinators.combine(tenants, Arbitraries.of(-1, -1, 0, 1), flags)
                .as(TelemetryCalls::replay)),
        Tuple.of(1, tenants.map(TelemetryCalls::expire)));
  }

  private static Arbitrary<TelemetryRecord> records() {
    return Combinators.combine(
            Arbitraries.integers().between(0, 60),
            Arbitraries.of(SUBJECTS),
            Arbitraries.of(0L, 0L, 30L, 3_599L, 3_600L, 90_000L, -2_000_000_000L, 999_999L),
            Arbitraries.of("0.1", "0.2", "-7e-30", "\"text\"", "null"))
        .as((id, subject, second, value) -> record("r" + id, subject, second, value));
  }

  static TelemetryRecord record(String id, String subject, long second, String value) {
    return TelemetryRecord.of(
        id,
        START.plusSeconds(second),
        subject,
        Json.parse("{\"v\": %1$s, \"w\": {\"x\": %1$s}}".formatted(value)));
  }

  static String rules(int version) {
    return ("{'metadata': {'version': 'v%d'}, 'rules': [{'id': 'r', 'track': 'symbolic', 'predicate': {%s}}],"
            + " 'tag_registry': {'s': 'r', 's 1': 'r', '\u00c9\ud83d\ude00': 'r'}}")
        .formatted(version, PREDICATES.get(version))
        .replace('\'', '"');
  }

  static ApiCall load(String tenant, int version) {
    return ApiCall.of(
        "load rules",
        varve -> {
          RuleSets rules = varve.tenant(tenant).rules();
          return List.of(
              rules.load(rules(version), true),
              rules.list(),
              rules.active(),
              rules.content("v" + version));
        },
        tenant,
        version);
  }

  static ApiCall ingest(String tenant, List<TelemetryRecord> records) {
    return ApiCall.of(
        "ingest",
        varve ->
            varve.tenant(tenant).telemetry().ingestAll(records).stream()
                .map(TelemetryCalls::summarize),
        tenant,
        records);
  }

  private static List<?> summarize(IngestResult result) {
    VarveException rejection = result.rejection();
    return List.of(
        result.id(), result.outcome(), rejection == null ? result.orElseThrow() : rejection.code());
  }

  /** An empty subject means all. */
  static ApiCall list(String tenant, String subject, int size, boolean descending) {
    VerdictQuery query =
        VerdictQuery.all()
            .subject(subject.isEmpty() ? null : subject)
            .pageSize(size)
            .descending(descending);
    return ApiCall.of(
        "list verdicts",
        varve -> {
          Telemetry telemetry = varve.tenant(tenant).telemetry();
          VerdictQuery some =
              query
                  .from(START.plusSeconds(30))
                  .to(START.plusSeconds(3_600))
                  .verdicts(Set.of(Verdict.FLAG, Verdict.NULL_UNMAPPED));
          return List.of(
              telemetry.subjects(null),
              PageWalker.all(telemetry.page(query), cursor -> telemetry.page(query.after(cursor))),
              telemetry.verdicts(some),
              telemetry.verdicts(query.id("r1")));
        },
        tenant,
        subject,
        size,
        descending);
  }

  /**
   * Re-evaluates verdicts. A negative {@code version} uses each verdict's original rules, and then
   * none may diverge.
   */
  static ApiCall replay(String tenant, int version, boolean recording) {
    ReplayOptions options =
        ReplayOptions.all().withRuleSet(version < 0 ? null : rules(version)).recording(recording);
    return ApiCall.of(
        "replay",
        varve -> {
          List<ReplayResult> results = new ArrayList<>();
          ReplayReport report = varve.tenant(tenant).telemetry().replay(options, results::add);
          assertThat(version >= 0 || report.diverged() == 0)
              .as("whether %s are exact", results)
              .isTrue();
          return List.of(report, results);
        },
        tenant,
        version,
        recording);
  }

  static ApiCall expire(String tenant) {
    return ApiCall.of(
        "expire telemetry", varve -> varve.tenant(tenant).telemetry().expire(), tenant);
  }
}
