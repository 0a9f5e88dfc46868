package dev.varve.catalog.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.schema.Fingerprint;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import org.jspecify.annotations.Nullable;

/**
 * The last generation at which a table had a given fingerprint. It is kept after the history is
 * pruned or the table is dropped.
 */
record KnownFingerprint(int tableId, long generation, Revision revision) {
  static @Nullable KnownFingerprint read(TenantView view, String table, Fingerprint fingerprint) {
    Bytes stored = view.get(Keyspace.fingerprint(table, fingerprint.toLong()));
    return stored == null ? null : decode(table, stored);
  }

  static KnownFingerprint decode(String table, Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "a fingerprint of table " + table);
    return new KnownFingerprint(in.smallCount(), in.count(), Revision.decode(in));
  }

  void write(TenantWrite keys, String table) {
    Slot slot = Keyspace.fingerprint(table, revision.fingerprint().toLong());
    keys.put(slot, revision.encode(new Packer().count(tableId).count(generation)).sealed());
  }
}
