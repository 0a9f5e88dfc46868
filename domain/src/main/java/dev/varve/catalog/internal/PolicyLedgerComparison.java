package dev.varve.catalog.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.storage.internal.Keyspace;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Holds each table's {@link RecordedPolicies} to the last ledger entry that records them. */
public final class PolicyLedgerComparison implements LedgerComparison {
  private final LedgerWindow window;
  private final Map<String, String> hashes = new HashMap<>();
  private final Set<String> changedLater = new HashSet<>();
  private final LaterEntries later;

  public PolicyLedgerComparison(LedgerWindow window) {
    this.window = window;
    later =
        new LaterEntries(
            window,
            change -> {
              if (change.is(EventType.POLICIES_RECORDED)) {
                changedLater.add(change.payload().text("table"));
              }
            });
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.POLICIES_RECORDED)) {
      hashes.put(change.payload().text("table"), change.payload().text("hash"));
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    Set<String> tables = new TreeSet<>(hashes.keySet());
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.POLICIES.all())
        .forEach(item -> tables.add(Keyspace.nameIn(item.typedKey())));
    tables.forEach(table -> report.attempt(() -> compare(table, report)));
  }

  private void compare(String table, IntegrityCheck.CheckReporter report) {
    Optional<String> stored =
        window
            .read(view -> Optional.ofNullable(view.get(Keyspace.policies(table))))
            .map(value -> Hash.of(value.array()).toString());
    if (stored.equals(Optional.ofNullable(hashes.get(table)))) {
      return;
    }
    if (!hashes.containsKey(table) && !window.isComplete()) {
      report.uncovered("policies", 1);
    } else if (later.catchUp() && !changedLater.contains(table)) {
      report.problem("The policies of table " + table + " are not what the ledger records.");
    } else {
      report.changedMeanwhile(1);
    }
  }
}
