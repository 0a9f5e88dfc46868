package dev.varve.catalog.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.OptionRefusal;
import dev.varve.error.spi.Errors;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Rejects the schema changes that Varve will not make: a new primary key, or a key of another type
 * family, on a table with rows, a breaking change that was not allowed, and any change during a
 * backfill.
 */
final class SchemaChangeGuard {
  private SchemaChangeGuard() {}

  static void check(
      TableState table,
      TableSchema schema,
      List<SchemaChange> changes,
      boolean hasRows,
      boolean allowBreaking) {
    for (SchemaChange change : changes) {
      boolean retypesKey =
          change.kind() == SchemaChange.Kind.TYPE_CHANGED
              && schema.primaryKey().contains(change.column());
      if (hasRows && (retypesKey || change.kind() == SchemaChange.Kind.PRIMARY_KEY_CHANGED)) {
        throw refusal(
            table,
            change.description(),
            "its rows are stored by their key",
            "Declare a new table with that key, copy the rows to it, move the clients over, and drop this one");
      }
    }
    List<SchemaChange> breaking =
        changes.stream().filter(change -> change.safety() == SchemaChange.Safety.BREAKING).toList();
    if (!allowBreaking && !breaking.isEmpty()) {
      String what =
          breaking.stream().map(SchemaChange::description).collect(Collectors.joining(", and "));
      String why =
          breaking.stream()
              .map(SchemaChangeGuard::harm)
              .distinct()
              .collect(Collectors.joining(", and "));
      throw OptionRefusal.BREAKING_CHANGE
          .of(what + " in table " + table.name(), why)
          .with("table", table.name());
    }
    if (table.isBackfilling()) {
      throw Errors.cannot(
              ErrorCode.CONFLICT,
              "change table " + table.name(),
              "generation " + table.generation() + " is still being backfilled",
              "Wait for it to end")
          .with("table", table.name());
    }
  }

  /**
   * The error for a declared column that could be either of two current columns, where the other
   * would be dropped.
   */
  static VarveException ambiguousColumn(TableState table, String name, String renamedAway) {
    return refusal(
        table,
        "tell which values column " + name + " is to have",
        "it may be today's " + name + ", or " + renamedAway + ", which had that name before",
        "Give it \"renamed_from\": "
            + Errors.quote(name)
            + " to keep today's, or "
            + Errors.quote(renamedAway)
            + " to go back");
  }

  /** The error for a column whose name is reused after a rename that this tenant has skipped. */
  static VarveException skippedRename(TableState table, String name, String renamedTo) {
    return refusal(
        table,
        "tell where the values of column " + name + " belong",
        "an earlier rollout renamed it to " + renamedTo + ", and this schema has both names",
        "Put \"renamed_from\": "
            + Errors.quote(name)
            + " on "
            + renamedTo
            + " to move them, or on "
            + name
            + " to keep them there");
  }

  private static String harm(SchemaChange change) {
    if (change.kind() == SchemaChange.Kind.AUDIT_CHANGED) {
      return "its future rows would lose their versions, or could not be erased";
    }
    return change.kind() == SchemaChange.Kind.COLUMN_DROPPED
        ? "rows would lose values"
        : "writes that work today would be refused";
  }

  private static VarveException refusal(
      TableState table, String change, String why, String remedy) {
    return Errors.cannot(
            ErrorCode.INCOMPATIBLE_SCHEMA, change + " in table " + table.name(), why, remedy)
        .with("table", table.name());
  }
}
