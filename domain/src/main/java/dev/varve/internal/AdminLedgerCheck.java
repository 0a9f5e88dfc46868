package dev.varve.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.CheckpointSigner;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.spi.TenantNames;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks that the store lists the tenants and the signing keys that the admin ledger records. */
final class AdminLedgerCheck implements IntegrityCheck {
  @Override
  public void run(LedgerAccess system, CheckReporter report) {
    new LedgerWindow(system)
        .readForwards(
            change -> {
              if (change.is(EventType.LEDGER_KEY_ADDED)
                  && !CheckpointSigner.isListed(system, change.payload().text("key"))) {
                report.problem("The signing key that admin " + change + " added is missing.");
              } else if (change.is(EventType.TENANT_CREATED)) {
                String name = change.payload().text("tenant");
                if (isUnlisted(system.reader(), name)) {
                  report.problem(
                      "Tenant "
                          + name
                          + ", which admin "
                          + change
                          + " created, has data but is not listed.");
                }
              }
            });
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
