package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.storage.internal.TenantView;

/**
 * Decides which of a table's columns each column of a newly declared schema continues, so that no
 * values are lost. Besides {@code renamed_from}, it undoes the renames made since an earlier
 * schema, and follows the renames in fleet schemas that the tenant has skipped.
 */
final class ChangeColumnMatcher {
  private final TenantView view;
  private final SchemaSnapshots snapshots;
  private final TableState table;
  private final TableSchema current;
  private final TableSchema schema;

  ChangeColumnMatcher(
      TenantView view, SchemaSnapshots snapshots, TableState table, TableSchema schema) {
    this.view = view;
    this.snapshots = snapshots;
    this.table = table;
    this.schema = schema;
    current = table.live().current().schema();
  }

  /**
   * Throws {@code incompatible_schema} if a column could continue either of two, and rows would
   * tell.
   */
  ColumnPairs match(boolean hasRows) {
    KnownFingerprint earlier = KnownFingerprint.read(view, table.name(), schema.fingerprint());
    SchemaLine line = lineWithSchema();
    ColumnPairs pairs = new ColumnPairs();
    // A renamed_from speaks of the schema just before, which a tenant that skipped it does not
    // have.
    if (earlier == null
        && line.indexOf(schema.fingerprint()) > line.indexOf(current.fingerprint()) + 1) {
      pairs.withSameIds(line.numbersOf(current), line.numbersOf(schema));
    }
    pairs.withRenames(current, schema);
    if (earlier != null) {
      pairs.withSameIds(table.live().current().columnIds(), earlier.revision().idsOf(schema));
    }
    pairs
        .withSameIds(line.numbersOf(current), line.numbersOf(schema))
        .withSameNames(current, schema);
    return unambiguous(pairs, hasRows);
  }

  /**
   * The fleet's line. If the schema would come next in it, it is added here in memory, so that a
   * dry run or a canary matches columns as the rollout will.
   */
  private SchemaLine lineWithSchema() {
    SchemaLine line = SchemaLine.read(view, table.name());
    int place = line.indexOf(current.fingerprint());
    boolean behind = place >= 0 && place < line.schemas().size() - 1;
    boolean comesNext =
        behind
            && line.find(schema.fingerprint()) == null
            && schema.version().orElse(TableState.NO_VERSION)
                >= requireNonNull(line.newest()).version();
    return comesNext ? line.withRolledOut(schema, false, hash -> snapshots.load(view, hash)) : line;
  }

  private ColumnPairs unambiguous(ColumnPairs pairs, boolean hasRows) {
    for (Column column : schema.columns()) {
      String name = column.name();
      if (current.column(name).isEmpty() || name.equals(pairs.oldName(name))) {
        continue;
      }
      String source = pairs.oldName(name);
      String movedTo = pairs.newName(name);
      boolean keeps = name.equals(column.previousName());
      // Dropping the old column after a new one has taken its name looks just like going back.
      if (movedTo == null && source != null && !source.equals(column.previousName())) {
        if (hasRows && !keeps) {
          throw SchemaChangeGuard.ambiguousColumn(table, name, source);
        }
        return ColumnPairs.declared(current, schema);
      }
      // A rename that was rolled out and then given up looks just like one that was skipped.
      if (movedTo != null && source == null && isOnlyFromLine(movedTo)) {
        if (hasRows && !keeps) {
          throw SchemaChangeGuard.skippedRename(table, name, movedTo);
        }
        return ColumnPairs.declared(current, schema);
      }
    }
    return pairs;
  }

  private boolean isOnlyFromLine(String movedTo) {
    return schema.column(movedTo).orElseThrow().previousName() == null
        && KnownFingerprint.read(view, table.name(), schema.fingerprint()) == null;
  }
}
