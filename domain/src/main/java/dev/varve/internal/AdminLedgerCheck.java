package dev.varve.internal;

import dev.varve.catalog.internal.SchemaLineComparison;
import dev.varve.commit.internal.QueuedAdminEntry;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.CheckpointSigner;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.spi.TenantNames;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Checks that the store has the tenants, signing keys and rolled-out schemas that the admin ledger
 * records.
 */
final class AdminLedgerCheck implements IntegrityCheck {
  @Override
  public void run(LedgerAccess system, CheckReporter report) {
    // The queue comes first, since its entries move to the ledger.
    Map<String, TypedKey> queued = new HashMap<>();
    system
        .reader()
        .walk(Keyspace.Family.ADMIN_QUEUE.all())
        .forEach(item -> report.attempt(() -> checkQueued(system, item, queued, report)));
    LedgerComparison schemaLines = new SchemaLineComparison(system, report);
    LedgerWindow window = new LedgerWindow(system);
    boolean readAll =
        window.readForwards(
            change -> {
              // Appending an entry deletes its key in the same commit.
              TypedKey key = queued.get(change.auditId());
              if (key != null && system.reader().get(key) != null) {
                report.problem("Admin " + change + " is queued to be appended a second time.");
              }
              schemaLines.take(change);
              if (change.is(EventType.LEDGER_KEY_ADDED)
                  && !CheckpointSigner.isListed(system, change.payload().text("key"))) {
                report.problem("The signing key that admin " + change + " added is missing.");
              } else if (change.is(EventType.TENANT_CREATED)) {
                checkListed(system, change.payload().text("tenant"), "admin " + change, report);
              }
            });
    if (readAll && window.isComplete()) {
      schemaLines.compare(report);
    }
  }

  private static void checkQueued(
      LedgerAccess system, ScanPage.Item item, Map<String, TypedKey> queued, CheckReporter report) {
    QueuedAdminEntry entry = QueuedAdminEntry.decode(item.value());
    queued.put(entry.id().toString(), item.typedKey());
    if (!entry.key().equals(item.typedKey())) {
      report.problem("A queued entry of the admin ledger is stored under the wrong key.");
    } else if (entry.type().equals(EventType.TENANT_CREATED.name())) {
      checkListed(system, entry.tenant(), "a queued admin entry", report);
    }
  }

  private static void checkListed(
      LedgerAccess system, String name, String entry, CheckReporter report) {
    if (isUnlisted(system.reader(), name)) {
      report.problem(
          "Tenant " + name + ", which " + entry + " created, has data but is not listed.");
    }
  }

  /**
   * A tenant's record and its ledger's head are written and deleted together. The head is read on
   * both sides of the record, so a concurrent creation or deletion is no difference.
   */
  private static boolean isUnlisted(TenantReader system, String name) {
    Supplier<@Nullable Bytes> head =
        () -> system.getInEach(List.of(TenantNames.partition(name)), Keyspace.HEAD).get(0);
    Bytes before = head.get();
    return before != null && system.get(Keyspace.tenant(name)) == null && before.equals(head.get());
  }
}
