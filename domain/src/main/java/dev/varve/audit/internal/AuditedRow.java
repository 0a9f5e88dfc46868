package dev.varve.audit.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.internal.PrivateTable;
import dev.varve.schema.AuditLevel;
import dev.varve.storage.internal.AuditKeys;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.TypedKey;
import java.util.List;

/**
 * A row's key in a table whose audit level offers what the caller asks for. The row need not exist.
 */
record AuditedRow(PrivateTable table, Bytes key) {
  /**
   * Throws {@code invalid_argument} if the table's level is too low, or the key does not fit.
   *
   * @param verb completes "Cannot ... a row of table t"
   */
  static AuditedRow find(PrivateTable table, List<Object> key, AuditLevel needed, String verb) {
    String name = table.state().name();
    String what = verb + " a row of table " + name;
    requireLevel(table, needed, what);
    try {
      return new AuditedRow(table, table.key(key));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during(what).with("table", name);
    }
  }

  static void requireLevel(PrivateTable table, AuditLevel needed, String what) {
    if (table.level().compareTo(needed) < 0) {
      String lack =
          needed == AuditLevel.VERSIONS
              ? "the store keeps no versions of its rows"
              : "the ledger holds each row's key in clear and an unsalted hash, which cannot be removed from it";
      throw Errors.invalid(
              what,
              "its audit level is " + table.level() + ", so " + lack,
              "Declare a new table with \"audit\": \"" + needed + "\", and copy the rows to it")
          .with("table", table.state().name());
    }
  }

  /** Where the present row is stored. */
  TypedKey present() {
    return table.rowKey(key);
  }

  /** The row's versions from one ledger entry to another, both included. */
  KeySpan versions(long first, long last) {
    int id = table.state().id();
    return AuditKeys.version(id, key, first).through(AuditKeys.version(id, key, last));
  }
}
