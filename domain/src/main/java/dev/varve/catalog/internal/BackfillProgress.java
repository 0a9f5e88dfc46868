package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import org.jspecify.annotations.Nullable;

/**
 * How far a table's backfill has come. The progress is committed with each batch, so any server can
 * resume the backfill.
 *
 * @param lastKey the last row key done; empty at the start
 * @param receipt where the change's idempotency key is remembered; null if it has none
 */
public record BackfillProgress(Bytes lastKey, long rows, @Nullable TypedKey receipt) {
  static BackfillProgress start(@Nullable TypedKey receipt) {
    return new BackfillProgress(Bytes.EMPTY, 0, receipt);
  }

  /** The progress after {@code moreRows} further rows, the last of which has {@code key}. */
  public BackfillProgress after(Bytes key, int moreRows) {
    return new BackfillProgress(key, rows + moreRows, receipt);
  }

  public static @Nullable BackfillProgress read(TenantView view, String table) {
    Bytes stored = view.get(Keyspace.backfill(table));
    if (stored == null) {
      return null;
    }
    ByteReader in = ByteReader.checksummed(stored.array(), "the backfill of table " + table);
    return new BackfillProgress(
        Bytes.wrap(in.bytes()),
        in.count(),
        in.hasMore() ? new TypedKey(Keyspace.Family.RECEIPT, Bytes.wrap(in.bytes())) : null);
  }

  public void write(WritableTenantView keys, String table) {
    ByteWriter out = new ByteWriter().bytes(lastKey.array()).count(rows);
    keys.put(
        Keyspace.backfill(table),
        (receipt == null ? out : out.bytes(receipt.key().array())).toChecksummedBytes());
  }
}
