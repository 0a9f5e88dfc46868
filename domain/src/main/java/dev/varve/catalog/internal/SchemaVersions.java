package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * Keeps an old build that restarts from undoing an upgrade, or warns that it does where versions
 * are not used.
 */
public final class SchemaVersions {
  private static final String UNDO_ADVICE =
      ", as an old build does when it restarts. Give each schema a \"version\", so that an older one is ignored.";

  private SchemaVersions() {}

  /**
   * A lower version is always stale. Unless breaking changes are allowed, so is a schema with no
   * version, and a return to an earlier schema under the same version. A table with no version
   * finds nothing stale.
   */
  static boolean isStale(
      long tableVersion, TableSchema schema, boolean allowBreaking, BooleanSupplier isEarlier) {
    if (tableVersion == TableState.NO_VERSION) {
      return false;
    } else if (schema.version().isEmpty()) {
      return !allowBreaking;
    }
    long version = schema.version().getAsLong();
    return version < tableVersion
        || (version == tableVersion && !allowBreaking && isEarlier.getAsBoolean());
  }

  /**
   * Whether the schema came before the table's current one, in this tenant or in the fleet. A
   * change that its backfill rolled back did not, so it may be declared again.
   */
  static boolean isEarlier(TenantView view, TableState table, TableSchema schema) {
    TableSchema current = table.live().current().schema();
    if (schema.equals(current)) {
      return false;
    }
    KnownFingerprint known = KnownFingerprint.read(view, table.name(), schema.fingerprint());
    return (known != null && known.tableId() == table.id())
        ? !known.wasRolledBack(view, table)
        : SchemaLine.read(view, table.name()).isBefore(schema.fingerprint(), current.fingerprint());
  }

  /**
   * Warnings for the changes to a table with no version that an old build makes when it restarts.
   */
  static List<String> undoWarnings(
      TenantView view,
      SchemaSnapshots snapshots,
      TableState table,
      NumberedSchema next,
      List<SchemaChange> changes) {
    NumberedSchema current = table.live().current();
    List<String> warnings = new ArrayList<>();
    for (SchemaChange change : changes) {
      String undone = null;
      if (change.kind() == SchemaChange.Kind.INDEX_DROPPED
          && dropsUniqueness(current, next, requireNonNull(change.index()))) {
        undone = "drops unique index " + change.index();
      } else if (change.kind() == SchemaChange.Kind.COLUMN_RENAMED) {
        String name = requireNonNull(change.column());
        FormerNames.NamedColumn named =
            new FormerNames.NamedColumn(name, requireNonNull(next.columnIds().get(name)));
        undone =
            FormerNames.all(view, snapshots, table).contains(named)
                ? "undoes the rename of column " + name
                : null;
      }
      if (undone != null) {
        warnings.add("This change " + undone + " of table " + table.name() + UNDO_ADVICE);
      }
    }
    return warnings;
  }

  /** Whether the warning is one of {@link #undoWarnings}, which depend on the tenant. */
  public static boolean isUndoWarning(String warning) {
    return warning.endsWith(UNDO_ADVICE);
  }

  /** A unique index that only gets a new name keeps its id. */
  private static boolean dropsUniqueness(NumberedSchema current, NumberedSchema next, String name) {
    return current.schema().indexes().stream()
            .anyMatch(index -> index.name().equals(name) && index.isUnique())
        && !next.indexIds().containsValue(current.indexIds().getOrDefault(name, 0));
  }
}
