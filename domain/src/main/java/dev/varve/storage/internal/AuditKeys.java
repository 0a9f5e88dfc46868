package dev.varve.storage.internal;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;

/** Builds the keys that tables of the audit levels {@code private} and {@code versions} add. */
public final class AuditKeys {
  private AuditKeys() {}

  /** The start of the keys of a table's versions. */
  public static TypedKey versions(int tableId) {
    return Keyspace.Family.VERSION.typedKey(Keyspace.Family.VERSION.start().count(tableId));
  }

  /** The start of the keys of one row's versions. */
  public static TypedKey versions(int tableId, Bytes rowKey) {
    return versions(tableId).plus(rowKey);
  }

  /** The version of a row that this ledger entry wrote. */
  public static TypedKey version(int tableId, Bytes rowKey, long seq) {
    return versions(tableId, rowKey).plus(Bytes.of(Keyspace.ordered(new ByteWriter(), seq)));
  }

  /** Points to the version that a ledger entry lists at this position, counted from 0. */
  public static TypedKey versionPointer(long seq, int position) {
    Keyspace.Family family = Keyspace.Family.VERSIONS_BY_ENTRY;
    return family.typedKey(Keyspace.ordered(Keyspace.ordered(family.start(), seq), position));
  }

  /** The key in the value of a {@link #versionPointer}. */
  public static TypedKey pointedTo(Bytes pointer) {
    return new TypedKey(Keyspace.Family.VERSION, pointer);
  }
}
