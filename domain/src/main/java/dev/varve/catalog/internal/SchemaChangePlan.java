package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.EnsureResult.Outcome;
import dev.varve.error.VarveException;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import dev.varve.schema.spi.UnenforcedRules;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what declaring a schema would do to a table, and holds the outcome, the changes and the
 * new state. Deciding never writes, so a dry run and a real run cannot disagree.
 *
 * @param declared the schema as it was given, with its version and renames
 * @param next the table's state afterwards
 * @param statedIds null unless the schema is stale and new to the tenant, which then stores it for
 *     its client. It has the table's id for each of the schema's columns that the table has.
 */
record SchemaChangePlan(
    Outcome outcome,
    TableSchema declared,
    TableState old,
    TableState next,
    List<SchemaChange> changes,
    List<String> undoWarnings,
    @Nullable Map<String, Integer> statedIds) {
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
    // The versions of deleted rows are stored by their key and read through the schema, like rows.
    BooleanSupplier isEmpty =
        () ->
            view.isEmpty(Keyspace.rows(old.id()).prefixSpan())
                && (old.layout() == null
                    || old.live().audit() != AuditLevel.VERSIONS
                    || view.isEmpty(AuditKeys.versions(old.id()).prefixSpan()));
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
      SchemaIdAssigner ids = new SchemaIdAssigner(old, null, schema, new ColumnPairs(), false);
      TableState next =
          old.advanced(
              TableStateWriter.nextTableId(view),
              ids.nextId(),
              version,
              new RowLayout(ids.numberedSchema(), null));
      return new SchemaChangePlan(Outcome.CREATED, schema, old, next, List.of(), List.of(), null);
    }
    NumberedSchema current = old.live().current();
    if (SchemaVersions.isStale(
        old.version(), schema, allowBreaking, () -> SchemaVersions.isEarlier(view, old, schema))) {
      Map<String, Integer> ids =
          StatedSchemas.isUnknown(view, schema)
              ? requireNonNull(
                      new ClientColumnMatcher(view, snapshots, old)
                          .match(schema.fingerprint(), schema))
                  .idsIn(old)
              : null;
      return new SchemaChangePlan(Outcome.STALE, schema, old, old, List.of(), List.of(), ids);
    }
    if (schema.equals(current.schema())) {
      return new SchemaChangePlan(
          Outcome.UNCHANGED, schema, old, old.withVersion(version), List.of(), List.of(), null);
    }
    ColumnPairs pairs = new ChangeColumnMatcher(view, snapshots, old, schema).match(hasRows);
    List<SchemaChange> changes = SchemaDiff.between(current.schema(), schema, pairs);
    AuditLevelGuard.check(old, changes, hasRows);
    SchemaChangeGuard.check(old, schema, changes, hasRows, allowBreaking);
    SchemaIdAssigner ids = new SchemaIdAssigner(old, current, schema, pairs, hasRows);
    boolean backfill =
        hasRows
            && (ids.addsIndex()
                || changes.stream().anyMatch(SchemaChangePlan::needsExistingRowsChecked));
    RowLayout layout =
        new RowLayout(ids.numberedSchema(), backfill ? ids.forRollback(current) : null);
    List<String> warnings =
        version == TableState.NO_VERSION
            ? SchemaVersions.undoWarnings(view, snapshots, old, layout.current(), changes)
            : List.of();
    return new SchemaChangePlan(
        Outcome.CHANGED,
        schema,
        old,
        old.advanced(old.id(), ids.nextId(), version, layout),
        changes,
        warnings,
        null);
  }

  /**
   * What the caller is told besides the changes. A stale schema is not in force, so it has none.
   */
  List<String> warnings() {
    return outcome == Outcome.STALE
        ? List.of()
        : Stream.concat(undoWarnings.stream(), UnenforcedRules.in(declared).stream()).toList();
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
    return addsGeneration() || next.version() != old.version() || statedIds != null;
  }
}
