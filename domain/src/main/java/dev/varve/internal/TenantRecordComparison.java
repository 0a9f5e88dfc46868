package dev.varve.internal;

import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.tenancy.internal.TenantRecord;
import org.jspecify.annotations.Nullable;

/** Holds a tenant's creator and creation time to the first entry of its ledger. */
final class TenantRecordComparison implements LedgerComparison {
  private final LedgerWindow window;
  private final StoredTenants tenants;
  private @Nullable RecordedChange creation;

  TenantRecordComparison(LedgerWindow window, StoredTenants tenants) {
    this.window = window;
    this.tenants = tenants;
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.TENANT_CREATED)) {
      creation = change;
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    TenantRecord stored = tenants.find(window.tenant().name());
    if (creation != null
        && !(creation.wasMadeBy(stored.createdBy()) && creation.happenedAt(stored.createdAt()))) {
      // This throws if the record is that of a new tenant with the same name.
      window.read(view -> true);
      report.problem("The tenant's creator or creation time is not what " + creation + " records.");
    }
  }
}
