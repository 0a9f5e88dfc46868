package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureResult.Outcome;
import dev.varve.schema.Column;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;

/**
 * Decides what declaring a schema would do to a table, and holds the outcome, the changes and the
 * new state. Deciding never writes, so a dry run and a real run cannot disagree.
 *
 * @param next the table's state afterwards
 */
record SchemaChangePlan(
    Outcome outcome, TableState old, TableState next, List<SchemaChange> changes) {
  static SchemaChangePlan decide(
      TenantView view, TableState old, TableSchema schema, boolean allowBreaking) {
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
    if (schema.version().isPresent() && schema.version().getAsLong() < old.version()) {
      return new SchemaChangePlan(Outcome.STALE, old, old, List.of());
    }
    if (schema.equals(current.schema())) {
      return new SchemaChangePlan(Outcome.UNCHANGED, old, old.withVersion(version), List.of());
    }
    boolean hasRows = !view.isEmpty(Keyspace.rows(old.id()).prefixSpan());
    ColumnPairs pairs = pairs(view, old, schema, hasRows);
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

  /**
   * Matches the current columns to the new schema's. Returning to an earlier schema undoes the
   * renames made since, so that no values are lost.
   */
  private static ColumnPairs pairs(
      TenantView view, TableState old, TableSchema schema, boolean hasRows) {
    NumberedSchema current = old.live().current();
    KnownFingerprint earlier = KnownFingerprint.read(view, old.name(), schema.fingerprint());
    ColumnPairs pairs = new ColumnPairs().withRenames(current.schema(), schema);
    if (earlier != null) {
      pairs.withSameIds(current.columnIds(), earlier.revision().idsOf(schema));
    }
    pairs.withSameNames(current.schema(), schema);
    for (Column column : schema.columns()) {
      String name = column.name();
      String renamedAway = pairs.oldName(name);
      // Dropping the old column after a new one has taken its name looks just like going back.
      boolean displaces = current.schema().column(name).isPresent() && pairs.newName(name) == null;
      if (displaces && renamedAway != null && !renamedAway.equals(column.previousName())) {
        if (hasRows && !name.equals(column.previousName())) {
          throw SchemaChangeGuard.ambiguousColumn(old, name, renamedAway);
        }
        return ColumnPairs.declared(current.schema(), schema);
      }
    }
    return pairs;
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
