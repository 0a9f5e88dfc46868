package dev.varve.catalog.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.SchemaChange;
import java.util.List;

/**
 * Rejects a change of audit level in a table that holds anything. A level's promise is about all of
 * a table's rows, and what an earlier level put in the ledger, or left out of the store, is final.
 */
final class AuditLevelGuard {
  private AuditLevelGuard() {}

  static void check(TableState table, List<SchemaChange> changes, boolean hasRows) {
    AuditLevel level = table.live().audit();
    for (SchemaChange change : changes) {
      if (hasRows && change.kind() == SchemaChange.Kind.AUDIT_CHANGED) {
        throw Errors.cannot(
                ErrorCode.INCOMPATIBLE_SCHEMA,
                change.description() + " in table " + table.name(),
                whyFixed(level),
                "Keep \"audit\": \""
                    + level
                    + "\", or declare a new table at the other level, copy the rows to it, and drop this one")
            .with("table", table.name());
      }
    }
  }

  private static String whyFixed(AuditLevel level) {
    return switch (level) {
      case KEYS ->
          "the ledger already holds the keys of its rows, and they cannot be erased from it";
      case PRIVATE ->
          "its rows were written as private, with neither versions nor keys in the ledger";
      case VERSIONS -> "it holds rows or versions that were written at that level";
    };
  }
}
