package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.EnsureResult;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.storage.internal.WritableTenantView;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Writes each change to a table's state, with its history entry and its ledger entry. The commit
 * must include shared keys, where pending maintenance is marked.
 */
public final class TableStateWriter {
  private final CommitContext commit;
  private final WritableTenantView keys;

  public TableStateWriter(CommitContext commit) {
    this.commit = commit;
    keys = commit.keys();
  }

  /** Wraps work that uses a writer as a change with the partitions that the writer needs. */
  static <T> TenantChange<T> change(Function<CommitContext, T> work) {
    return TenantChange.withScope(TenantChange.PartitionScope.TENANT_AND_SHARED, work);
  }

  static int nextTableId(TenantView view) {
    Bytes used = view.get(Keyspace.TABLE_COUNT);
    return 1
        + (used == null
            ? 0
            : ByteReader.checksummed(used.array(), "the count of tables").smallCount());
  }

  /** Makes the change, and returns the generation that it added, if any. */
  @Nullable StoredGeneration apply(SchemaChangePlan plan, ChangeAuthorship by) {
    TableState next = plan.next();
    if (!plan.addsGeneration()) {
      if (plan.statedIds() != null) {
        StatedSchemas.write(commit, plan.declared(), plan.statedIds());
      } else if (plan.writes()) {
        next.write(keys);
        commit.record(EventType.TABLE_VERSION_RAISED, payload(next));
      }
      return null;
    }
    FormerNames.remember(keys, plan.declared(), next.live().current().columnIds());
    boolean created = plan.outcome() == EnsureResult.Outcome.CREATED;
    if (created) {
      keys.put(Keyspace.TABLE_COUNT, new ByteWriter().count(next.id()).toChecksummedBytes());
      keys.count(1, UsageCounts.TABLE);
    }
    if (next.isBackfilling()) {
      BackfillProgress.start(commit.receipt()).write(keys, next.name());
      markMaintenancePending();
    }
    return append(
        plan.old(), next, by, created ? EventType.TABLE_CREATED : EventType.TABLE_CHANGED);
  }

  /** Ends a backfill in which every row satisfied the new schema. */
  public void complete(TableState table) {
    TableState next = table.withLayout(new RowLayout(table.live().current(), null));
    keys.delete(Keyspace.backfill(table.name()));
    replace(table, next);
    commit.record(EventType.BACKFILL_COMPLETED, payload(next));
  }

  /**
   * Ends a backfill that found a row violating the new schema, by rolling back to the previous
   * schema. The change's idempotency key is released, like that of any refused request.
   */
  public void rollBack(TableState table, BackfillProgress progress, String why) {
    if (progress.receipt() != null) {
      keys.delete(progress.receipt());
    }
    RowLayout layout = new RowLayout(requireNonNull(table.live().previous()), null);
    keys.delete(Keyspace.backfill(table.name()));
    TableState next = table.advanced(table.id(), table.nextId(), table.previousVersion(), layout);
    append(
        table,
        next,
        new ChangeAuthorship(commit.now(), LedgerActor.SYSTEM.name(), why),
        EventType.TABLE_CHANGE_TAKEN_BACK);
  }

  void drop(TableState table, @Nullable String note) {
    Map<String, Object> payload = payload(table);
    if (note != null) {
      payload.put("note", note);
    }
    table.withLayout(null).withVersion(TableState.NO_VERSION).write(keys);
    keys.delete(Keyspace.backfill(table.name()));
    keys.count(-1, UsageCounts.TABLE);
    discard(table.id(), 0, Keyspace.rows(table.id()));
    commit.record(EventType.TABLE_DROPPED, payload);
  }

  /** Removes the history before this generation. */
  void prune(TableState table, long firstKept) {
    keys.expire(
        Keyspace.history(table.name(), table.firstKept())
            .through(Keyspace.history(table.name(), firstKept - 1)));
    table.withFirstKept(firstKept).write(keys);
    commit.record(
        EventType.HISTORY_PRUNED,
        Map.of(
            "table",
            table.name(),
            "from_generation",
            table.firstKept(),
            "to_generation",
            firstKept - 1));
  }

  private StoredGeneration append(
      TableState old, TableState next, ChangeAuthorship by, EventType event) {
    SchemaSnapshots.store(commit, next.live().current().schema());
    if (next.live().audit().hidesKeys() || next.live().hasConversions()) {
      commit.useFormat2();
    }
    SchemaRevision revision = next.live().current().revision();
    KnownFingerprint earlier = KnownFingerprint.read(keys, next.name(), revision.fingerprint());
    boolean rollback =
        earlier != null
            && earlier.tableId() == next.id()
            && earlier.revision().hash().equals(revision.hash());
    StoredGeneration generation =
        new StoredGeneration(
            next.generation(),
            revision,
            by,
            earlier != null && rollback ? earlier.generation() : 0,
            event == EventType.TABLE_CHANGE_TAKEN_BACK);
    keys.append(Keyspace.history(next.name(), next.generation()), generation.encode());
    new KnownFingerprint(next.id(), next.generation(), revision).write(keys, next.name());
    replace(old, next);
    Map<String, Object> payload = payload(next);
    Optional.ofNullable(by.note()).ifPresent(note -> payload.put("note", note));
    Optional.ofNullable(by.authoredAtText()).ifPresent(time -> payload.put("authored_at", time));
    Optional.ofNullable(by.authoredBy()).ifPresent(name -> payload.put("authored_by", name));
    if (rollback) {
      payload.put("rollback_of", generation.rollbackOf());
    }
    commit.record(event, payload);
    return generation;
  }

  private void replace(TableState old, TableState next) {
    next.write(keys);
    if (old.layout() != null) {
      for (RowLayout.LiveIndex index : old.live().indexes()) {
        if (next.live().indexes().stream().noneMatch(kept -> kept.id() == index.id())) {
          discard(old.id(), index.id(), Keyspace.index(old.id(), index.id()));
        }
      }
    }
  }

  /** Leaves keys to be swept in batches. Their ids are never used again, so nothing reads them. */
  private void discard(int tableId, int indexId, TypedKey start) {
    if (indexId == 0 || !keys.isEmpty(start.prefixSpan())) {
      DroppedKeySweeper.markForSweep(keys, tableId, indexId);
      markMaintenancePending();
    }
  }

  private void markMaintenancePending() {
    commit.shared().put(Keyspace.maintenanceMarker(commit.tenant()), new byte[0]);
  }

  private static Map<String, Object> payload(TableState table) {
    TableSchema schema = table.live().current().schema();
    Map<String, Object> payload = new HashMap<>();
    payload.put("table", table.name());
    payload.put("generation", table.generation());
    payload.put("fingerprint", schema.fingerprint().toString());
    payload.put("hash", schema.hash());
    if (schema.audit().hidesKeys()) {
      payload.put("audit", schema.audit().toString());
    }
    if (table.version() != TableState.NO_VERSION) {
      payload.put("version", Long.toString(table.version()));
    }
    return payload;
  }
}
