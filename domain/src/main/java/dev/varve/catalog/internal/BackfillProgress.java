package dev.varve.catalog.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import org.jspecify.annotations.Nullable;

/**
 * How far a backfill has come. It commits with each batch, so any server can go on from it.
 *
 * @param lastKey the last row key done; empty at the start
 */
public record BackfillProgress(Bytes lastKey, long rows) {
  public static @Nullable BackfillProgress read(TenantView view, String table) {
    Bytes stored = view.get(Keyspace.backfill(table));
    if (stored == null) {
      return null;
    }
    Unpacker in = Unpacker.sealed(stored.array(), "the backfill of table " + table);
    return new BackfillProgress(Bytes.wrap(in.bytes()), in.count());
  }

  public void write(TenantWrite keys, String table) {
    keys.put(Keyspace.backfill(table), new Packer().bytes(lastKey.array()).count(rows).sealed());
  }
}
