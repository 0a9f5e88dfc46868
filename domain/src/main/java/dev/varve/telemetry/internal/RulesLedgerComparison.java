package dev.varve.telemetry.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.telemetry.RuleSetInfo;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.buffer.RuleVersionCodec;
import dev.varve.telemetry.spi.SignerKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Holds the active rule set, each loaded version and the trusted keys to the ledger. */
public final class RulesLedgerComparison implements LedgerComparison {
  private final LedgerWindow window;
  private final Map<String, RecordedChange> lastLoads = new TreeMap<>();
  private final Map<String, RecordedChange> lastKeyChanges = new TreeMap<>();
  private final Map<String, Long> entriesByText = new TreeMap<>();
  private @Nullable RecordedChange activeLoad;

  public RulesLedgerComparison(LedgerWindow window) {
    this.window = window;
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.RULE_SET_LOADED)) {
      activeLoad = change;
      lastLoads.put(change.payload().text("version"), change);
    } else if (change.is(EventType.RULE_SET_TRIED)) {
      entriesByText.put(change.payload().text("hash"), change.seq());
    } else if (change.is(EventType.RULE_KEY_TRUSTED, EventType.RULE_KEY_DISTRUSTED)) {
      lastKeyChanges.put(change.payload().text("key_id"), change);
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    LaterEntries.reportUnlessChanged(
        window, compareRuleSets(report), report, EventType.RULE_SET_LOADED);
    LaterEntries.reportUnlessChanged(
        window,
        compareKeys(report),
        report,
        EventType.RULE_KEY_TRUSTED,
        EventType.RULE_KEY_DISTRUSTED);
    entriesByText.forEach(
        (hash, seq) -> {
          if (window.read(view -> RuleSetTexts.find(view, hash)).isEmpty()) {
            report.problem(
                "The text of the rule set that ledger entry "
                    + seq
                    + " records is missing or was changed.");
          }
        });
  }

  private List<String> compareRuleSets(IntegrityCheck.CheckReporter report) {
    List<String> differences = new ArrayList<>();
    Bytes active =
        window.read(view -> Optional.ofNullable(view.get(TelemetryKeys.ACTIVE_RULES))).orElse(null);
    compareLoad("The active rule set", active, activeLoad, report).ifPresent(differences::add);
    Set<String> versions = new TreeSet<>(lastLoads.keySet());
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.RULE_VERSION.all())
        .forEach(item -> versions.add(RuleVersionCodec.decode(item.value(), false).version()));
    for (String version : versions) {
      Bytes stored = window.tenant().reader().get(TelemetryKeys.ruleVersion(version));
      compareLoad("Rule set " + Errors.quote(version), stored, lastLoads.get(version), report)
          .ifPresent(differences::add);
    }
    return differences;
  }

  private Optional<String> compareLoad(
      String what,
      @Nullable Bytes stored,
      @Nullable RecordedChange load,
      IntegrityCheck.CheckReporter report) {
    if (stored == null) {
      return Optional.ofNullable(load)
          .map(entry -> what + " is missing, but " + entry + " loaded it.");
    }
    RuleSetInfo info = RuleVersionCodec.decode(stored, false);
    if (load == null && window.mayHaveExpired(info.loadedAt())) {
      report.uncovered("rule_sets", 1);
      return Optional.empty();
    } else if (load == null) {
      return Optional.of(what + " is stored, but no ledger entry loaded it.");
    }
    JsonObject payload = load.payload();
    boolean same =
        info.version().equals(payload.get("version"))
            && info.hash().equals(payload.get("hash"))
            && info.ruleCount() == load.count("rules")
            && Objects.equals(info.signedBy(), payload.get("signed_by"))
            && load.happenedAt(info.loadedAt());
    return same ? Optional.empty() : Optional.of(what + " is not what " + load + " loaded.");
  }

  private List<String> compareKeys(IntegrityCheck.CheckReporter report) {
    List<String> differences = new ArrayList<>();
    Set<String> stored = new TreeSet<>();
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.RULE_KEY.all())
        .forEach(
            item -> {
              SignerKey key = new SignerKey(item.value());
              if (TelemetryKeys.ruleKey(key.hash()).equals(item.typedKey())) {
                stored.add(key.id());
              } else {
                differences.add("The trusted key " + key.id() + " is stored under another id.");
              }
            });
    lastKeyChanges.forEach(
        (id, change) -> {
          boolean trusted = stored.remove(id);
          if (trusted != change.is(EventType.RULE_KEY_TRUSTED)) {
            differences.add(
                "The key "
                    + id
                    + (trusted
                        ? " is trusted, but " + change + " distrusted it."
                        : " is not trusted, but " + change + " trusted it."));
          }
        });
    if (window.isComplete()) {
      stored.forEach(
          id -> differences.add("The key " + id + " is trusted, but no ledger entry trusted it."));
    } else {
      report.uncovered("trusted_keys", stored.size());
    }
    return differences;
  }
}
