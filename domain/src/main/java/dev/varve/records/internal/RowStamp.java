package dev.varve.records.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.RowDigest;
import org.jspecify.annotations.Nullable;

/**
 * What ties a row of a {@code private} or {@code versions} table to the ledger: the entry that
 * wrote it, and the salt of the digest in that entry. It is stored inside the row, as a last column
 * with a reserved id, so the salt goes when the row does.
 */
public record RowStamp(long seq, Bytes salt, Hash digest) {
  private static final int COLUMN_ID = Integer.MAX_VALUE;

  /** Null if the stored row has none. */
  public static @Nullable RowStamp of(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a row");
    in.count();
    while (in.hasMore()) {
      int id = in.smallCount();
      if (StoredValues.read(in) instanceof byte[] bytes && id == COLUMN_ID) {
        ByteReader stamp = ByteReader.of(bytes, "a row");
        return new RowStamp(
            stamp.count(), Bytes.wrap(stamp.raw(RowDigest.SALT_BYTES)), stamp.hash());
      }
    }
    return null;
  }

  /** The stamp of a stored row that must have one. */
  public static RowStamp required(Bytes stored) {
    RowStamp stamp = of(stored);
    if (stamp == null) {
      throw Errors.corrupt("read a private row", "it has no salt");
    }
    return stamp;
  }

  /** An encoded row with this stamp added. */
  Bytes addTo(Bytes row) {
    byte[] stamp = new ByteWriter().count(seq).raw(salt.array()).hash(digest).toBytes();
    ByteWriter out = new ByteWriter().raw(row.slice(0, row.length() - Integer.BYTES).array());
    return Bytes.wrap(StoredValues.write(out.count(COLUMN_ID), stamp).toChecksummedBytes());
  }
}
