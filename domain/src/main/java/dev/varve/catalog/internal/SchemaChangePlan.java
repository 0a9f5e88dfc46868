package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureResult.Outcome;
import dev.varve.error.VarveException;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Decides what declaring a schema would do to a table, and holds the outcome, the changes and the
 * new state. Deciding never writes, so a dry run and a real run cannot disagree.
 *
 * @param next the table's state afterwards
 */
record SchemaChangePlan(
    Outcome outcome, TableState old, TableState next, List<SchemaChange> changes) {
  /**
   * A plan that suits a table with rows and needs no backfill suits an empty table too. So most
   * changes need not look for rows, which would cost each tenant a round trip of its own.
   */
  static SchemaChangePlan decide(
      TenantView view,
      SchemaSnapshots snapshots,
      TableState old,
      TableSchema schema,
      boolean allowBreaking) {
    BooleanSupplier isEmpty = () -> view.isEmpty(Keyspace.rows(old.id()).prefixSpan());
    try {
      SchemaChangePlan plan = decide(view, snapshots, old, schema, allowBreaking, true);
      if (!plan.next().isBackfilling() || !isEmpty.getAsBoolean()) {
        return plan;
      }
    } catch (VarveException refusal) {
      if (!isEmpty.getAsBoolean()) {
        throw refusal;
      }
    }
    return decide(view, snapshots, old, schema, allowBreaking, false);
  }

  private static SchemaChangePlan decide(
      TenantView view,
      SchemaSnapshots snapshots,
      TableState old,
      TableSchema schema,
      boolean allowBreaking,
      boolean hasRows) {
    long version = Math.max(old.version(), schema.version().orElse(TableState.NO_VERSION));
    if (old.layout() == null) {
      SchemaIdAssigner ids = new SchemaIdAssigner(old, null, schema, new ColumnPairs());
      TableState next =
          old.advanced(
              TableStateWriter.nextTableId(view),
              ids.nextId(),
              version,
              new RowLayout(ids.numberedSchema(), null));
      return new SchemaChangePlan(Outcome.CREATED, old, next, List.of());
    }
    NumberedSchema current = old.live().current();
    if (SchemaVersions.isStale(
        old.version(), schema, allowBreaking, () -> SchemaVersions.isEarlier(view, old, schema))) {
      return new SchemaChangePlan(Outcome.STALE, old, old, List.of());
    }
    if (schema.equals(current.schema())) {
      return new SchemaChangePlan(Outcome.UNCHANGED, old, old.withVersion(version), List.of());
    }
    ColumnPairs pairs = new ChangeColumnMatcher(view, snapshots, old, schema).match(hasRows);
    List<SchemaChange> changes = SchemaDiff.between(current.schema(), schema, pairs);

    SchemaChangeGuard.check(old, changes, hasRows, allowBreaking);
    SchemaIdAssigner ids = new SchemaIdAssigner(old, current, schema, pairs);
    boolean backfill =
        hasRows
            && (ids.addsIndex()
                || changes.stream().anyMatch(SchemaChangePlan::needsExistingRowsChecked));
    RowLayout layout = new RowLayout(ids.numberedSchema(), backfill ? current : null);
    return new SchemaChangePlan(
        Outcome.CHANGED, old, old.advanced(old.id(), ids.nextId(), version, layout), changes);
  }

  private static boolean needsExistingRowsChecked(SchemaChange change) {
    return change.safety() != SchemaChange.Safety.SAFE
        && change.kind() != SchemaChange.Kind.COLUMN_DROPPED
        && change.kind() != SchemaChange.Kind.INDEX_ADDED;
  }

  boolean addsGeneration() {
    return next.generation() != old.generation();
  }

  boolean writes() {
    return addsGeneration() || next.version() != old.version();
  }
}
