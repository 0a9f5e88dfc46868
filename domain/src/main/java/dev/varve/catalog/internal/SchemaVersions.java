package dev.varve.catalog.internal;

import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.TenantView;
import java.util.function.BooleanSupplier;

/** Decides whether a declared schema is older than the table, as when an old build restarts. */
final class SchemaVersions {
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
    return known != null && known.tableId() == table.id()
        ? !known.wasRolledBack(view, table)
        : SchemaLine.read(view, table.name()).isBefore(schema.fingerprint(), current.fingerprint());
  }
}
