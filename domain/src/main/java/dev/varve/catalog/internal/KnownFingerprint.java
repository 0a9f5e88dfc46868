package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import org.jspecify.annotations.Nullable;

/**
 * The last generation at which a table had a given fingerprint. It is kept after the history is
 * pruned or the table is dropped.
 */
record KnownFingerprint(int tableId, long generation, SchemaRevision revision) {
  static @Nullable KnownFingerprint read(TenantView view, String table, Fingerprint fingerprint) {
    Bytes stored = view.get(Keyspace.fingerprint(table, fingerprint.toLong()));
    return stored == null ? null : decode(table, stored);
  }

  static KnownFingerprint decode(String table, Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a fingerprint of table " + table);
    return new KnownFingerprint(in.smallCount(), in.count(), SchemaRevision.decode(in));
  }

  /** Whether the change to this schema was rolled back, because existing rows violated it. */
  boolean wasRolledBack(TenantView view, TableState table) {
    long next = generation + 1;
    return next >= table.firstKept()
        && next <= table.generation()
        && StoredGeneration.read(view, table, next).isAutomaticRollback();
  }

  void write(WritableTenantView keys, String table) {
    TypedKey typedKey = Keyspace.fingerprint(table, revision.fingerprint().toLong());
    keys.put(
        typedKey,
        revision.encode(new ByteWriter().count(tableId).count(generation)).toChecksummedBytes());
  }
}
