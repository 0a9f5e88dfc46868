package dev.varve.audit.internal;

import dev.varve.audit.Erasure;
import dev.varve.audit.spi.AuditResults;
import dev.varve.catalog.internal.BackfillProgress;
import dev.varve.catalog.internal.PastColumns;
import dev.varve.catalog.internal.TableMaintenance;
import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.ReceiptIndex;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.records.internal.PrivateTable;
import dev.varve.records.internal.RowStamp;
import dev.varve.records.spi.TableRef;
import dev.varve.rollout.internal.ParkedRowEvents;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.StoredVersion;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Erases one row. Each commit removes a bounded batch of its traces, and records that in the
 * ledger. The row itself goes in the commit that finds nothing else left, so a writer that touches
 * it meanwhile leaves no trace behind either.
 */
final class RowEraser {
  private static final Erasure NOTHING =
      new AuditResults.ErasureValue(OptionalLong.empty(), false, 0, 0, 0, List.of());

  /** What one commit removed. */
  private record ErasureStep(Erasure removed, boolean finished) {}

  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final TableMaintenance maintenance;
  private final TableRef table;
  private final List<Object> key;

  RowEraser(
      TenantHandle tenant,
      TableStateReader tables,
      TableMaintenance maintenance,
      String table,
      List<Object> key) {
    this.tenant = tenant;
    this.tables = tables;
    this.maintenance = maintenance;
    this.table = new TableRef(table, null);
    this.key = key;
  }

  Erasure run() {
    return new MultiCommitOperation(tenant, "erasing the row").run(this::run);
  }

  private Erasure run(TenantHandle steps) {
    Erasure total = NOTHING;
    while (true) {
      Optional<ErasureStep> step = steps.commit(this::step);
      if (step.isEmpty()) {
        maintenance.sweep();
        continue;
      }
      total = sum(total, step.get().removed);
      if (step.get().finished) {
        return total;
      }
    }
  }

  /** Empty if a dropped table or index, which may hold the row too, must be swept first. */
  private Optional<ErasureStep> step(CommitContext commit) {
    WritableTenantView keys = commit.keys();
    AuditedRow row =
        AuditedRow.find(new PrivateTable(keys, tables, table), key, AuditLevel.PRIVATE, "erase");
    if (!keys.isEmpty(Keyspace.Family.GARBAGE.all())) {
      return Optional.empty();
    } else if (AbandonedJournal.deleteSome(commit)) {
      return Optional.of(new ErasureStep(NOTHING, false));
    }
    ParkedRowEvents.RemovedEvents events =
        ParkedRowEvents.removeSome(tenant, tables, commit, table.name(), row.key());
    ReceiptIndex.ErasedReceipts receipts = ReceiptIndex.eraseSome(keys, table.name(), row.key());
    ScanPage batch = StoredVersion.batch(keys, row.versions(0, Long.MAX_VALUE));
    List<StoredVersion> versions = batch.items().stream().map(StoredVersion::decode).toList();
    StoredVersion.deleteAll(keys, versions);
    boolean finished = !events.more() && !receipts.more() && !batch.more();
    Bytes present = finished ? keys.get(row.present()) : null;
    boolean found = finished && row.table().erase(commit, key);
    found |= finished && forgetInBackfill(keys, row);
    OptionalLong seq = OptionalLong.empty();
    // Receipts are not in the ledger when they are stored, so their erasure is not either.
    if (found || !versions.isEmpty() || events.count() > 0) {
      Map<String, Object> payload = payload(row.table(), present, versions);
      payload.put("parked_events", events.count());
      seq = OptionalLong.of(commit.record(EventType.ROW_ERASED, payload));
    }
    return Optional.of(
        new ErasureStep(
            new AuditResults.ErasureValue(
                seq,
                present != null,
                versions.size(),
                events.count(),
                receipts.count(),
                warnings(commit)),
            finished));
  }

  private static Map<String, Object> payload(
      PrivateTable table, @Nullable Bytes present, List<StoredVersion> versions) {
    Map<String, Object> payload = new HashMap<>();
    payload.put("table", table.state().name());
    payload.put("audit", table.level().toString());
    SortedSet<Long> seqs = new TreeSet<>(versions.stream().map(StoredVersion::seq).toList());
    RowStamp stamp = present == null ? null : RowStamp.of(present);
    if (stamp != null) {
      payload.put("replaces", stamp.digest().toString());
      seqs.add(stamp.seq());
    }
    payload.put("seqs", List.copyOf(seqs));
    payload.put(
        "versions",
        versions.stream()
            .map(version -> RowStamp.required(version.row()).digest().toString())
            .toList());
    return payload;
  }

  /**
   * A backfill saves the key of the last row that it did. It can as well resume after the one
   * before.
   */
  private boolean forgetInBackfill(WritableTenantView keys, AuditedRow row) {
    BackfillProgress progress = BackfillProgress.read(keys, table.name());
    if (progress == null || !progress.lastKey().equals(row.present().key())) {
      return false;
    }
    KeySpan earlier =
        Keyspace.rows(row.table().state().id()).prefixSpan().before(progress.lastKey());
    ScanPage previous = keys.scan(earlier, true, 1, 1);
    progress
        .after(previous.items().isEmpty() ? Bytes.wrap(new byte[1]) : previous.lastKey(), 0)
        .write(keys, table.name());
    return true;
  }

  private List<String> warnings(CommitContext commit) {
    List<String> warnings = new ArrayList<>();
    if (PastColumns.everHad(commit.keys(), tables, table.name(), AuditLevel.KEYS)) {
      warnings.add(
          "Table "
              + table.name()
              + " once had the audit level keys. If this row was written then, the ledger holds its key until those entries expire.");
    }
    if (commit.head().fenceState().exportId() != 0) {
      warnings.add(
          "An export of the tenant is running, or was killed, and may hold the row. Erase it again in an hour, or after the export.");
    }
    return warnings;
  }

  private static Erasure sum(Erasure earlier, Erasure later) {
    return new AuditResults.ErasureValue(
        later.seq().isPresent() ? later.seq() : earlier.seq(),
        later.rowExisted(),
        earlier.versions() + later.versions(),
        earlier.parkedEvents() + later.parkedEvents(),
        earlier.idempotentResults() + later.idempotentResults(),
        later.warnings());
  }
}
