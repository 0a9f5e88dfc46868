package dev.varve.telemetry;

import dev.varve.encoding.Json;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ports.store.Partition;
import dev.varve.testing.InMemoryFixture;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Acme's telemetry, and short ways to write rules and records. JSON is written with ' for ". */
abstract class TelemetryFixture extends InMemoryFixture {
  static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  static final Partition ACME = new Partition("acme");

  final Telemetry telemetry = acme.telemetry();
  final RuleSets rules = acme.rules();
  private int made;

  static String json(String text) {
    return text.replace('\'', '"');
  }

  /** A file whose one rule, {@code r}, judges the subject {@code s}. */
  static String ruleFile(String version, String predicate) {
    return json(
        "{'metadata':{'version':'%s'},'rules':[{'id':'r','track':'symbolic','predicate':{%s}}],'tag_registry':{'s':'r'}}"
            .formatted(version, predicate));
  }

  static String sumOver(long seconds) {
    return "'operator':'window_sum','metric':'v','op':'lte','value':100,'seconds':" + seconds;
  }

  RuleSetInfo load(String predicate) {
    return rules.load(ruleFile("v" + ++made, predicate), true);
  }

  TelemetryRecord record(String subject, long second, String measurement) {
    return TelemetryRecord.of(
        "id" + ++made, START.plusSeconds(second), subject, Json.parse(json(measurement)));
  }

  Judgement send(long second, Object v) {
    return telemetry.ingest(record("s", second, "{'v':" + v + "}"));
  }

  List<ReplayResult> replay(ReplayOptions options) {
    List<ReplayResult> results = new ArrayList<>();
    telemetry.replay(options, results::add);
    return results;
  }

  List<ReplayResult.Outcome> outcomes() {
    return replay(ReplayOptions.all()).stream().map(ReplayResult::outcome).toList();
  }

  List<LedgerEntry> entries(EventType type) {
    return acme.ledger().entries().filter(entry -> entry.eventType().equals(type.name())).toList();
  }

  static Map<String, Object> payload(LedgerEntry entry) {
    Map<String, Object> members = new HashMap<>();
    ((Map<?, ?>) Json.parse(entry.payloadJson()).toTree())
        .forEach((name, value) -> members.put((String) name, value));
    return members;
  }
}
