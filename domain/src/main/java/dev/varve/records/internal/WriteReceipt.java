package dev.varve.records.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Row;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.WriteResultValue;
import dev.varve.schema.ColumnType;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What an idempotency key remembers of a write: its counts and ledger entry, and the rows that its
 * updates returned.
 *
 * <p>Those rows are user data, so each also gets a <i>link</i> from its own key to the receipt. The
 * links let {@link #eraseRow} find every receipt that holds a row. They sort among their day's
 * receipts, and so expire with them.
 */
final class WriteReceipt implements ReceiptCodec<WriteResult> {
  static final WriteReceipt CODEC = new WriteReceipt();

  private static final String WHAT = "the receipt of an idempotency key";

  private WriteReceipt() {}

  @Override
  public void write(ByteWriter out, WriteResult result) {
    out.count(result.written()).count(result.deleted()).count(result.seq().orElse(0));
    if (!result.updated().isEmpty()) {
      writeRows(out, result.updated());
    }
  }

  /** The rows end with their own length, so they can be cut off without reading what precedes. */
  private static ByteWriter writeRows(ByteWriter out, List<Row> rows) {
    int start = out.length();
    out.list(
        rows,
        (each, row) ->
            each.list(
                row.toMap().entrySet(),
                (cell, entry) -> writeValue(cell.text(entry.getKey()), entry.getValue())));
    return out.fixed(out.length() - start);
  }

  /** A stored number does not say its class, so a letter does. */
  private static void writeValue(ByteWriter out, @Nullable Object value) {
    StoredValues.write(
        out.octet(value instanceof Integer ? 'i' : value instanceof BigInteger ? 'u' : '-'), value);
  }

  @Override
  public WriteResult read(ByteReader in) {
    return new WriteResultValue(
        in.count(),
        in.count(),
        LongStream.of(in.count()).filter(seq -> seq > 0).findFirst(),
        in.hasMore() ? in.list(WriteReceipt::readRow) : List.of(),
        null);
  }

  private static Row readRow(ByteReader in) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      String column = in.text();
      int letter = in.octet();
      Object value = StoredValues.read(in);
      values.put(
          column,
          letter == '-'
              ? value
              : RowCodec.asType(value, letter == 'i' ? ColumnType.INT32 : ColumnType.UINT64));
    }
    return Row.of(values);
  }

  /** Notes that the commit's receipt, if it has one, will hold the row that has this key. */
  static void link(CommitContext commit, TypedKey row) {
    TypedKey receipt = commit.receipt();
    if (receipt != null) {
      Bytes idempotencyKey = receipt.key().from(receipt.key().length() - Hash.LENGTH);
      commit.keys().put(linksTo(row, dayOf(receipt)).plus(idempotencyKey), new byte[0]);
    }
  }

  /**
   * Removes the rows from the receipts that hold the row with this key. A repeat of such a write
   * still changes nothing, and returns no rows.
   *
   * @return false if more receipts are left, for another commit
   */
  static boolean eraseRow(WritableTenantView keys, TypedKey row) {
    int budget = VarveLimits.TRANSACTION_BYTES / 2;
    KeySpan rest = Keyspace.Family.RECEIPT.all();
    for (ScanPage first = keys.scan(rest, false, 1, 1);
        !first.items().isEmpty();
        first = keys.scan(rest, false, 1, 1)) {
      TypedKey day = dayOf(first.items().get(0).typedKey());
      TypedKey start = linksTo(row, day);
      ScanPage links = keys.scan(start.prefixSpan(), false, PageSize.MAX, PageSize.BYTES);
      List<TypedKey> receipts =
          links.items().stream()
              .map(link -> day.plus(link.typedKey().key().from(start.key().length())))
              .toList();
      for (int i = 0; i < receipts.size(); i++) {
        if (budget <= 0) {
          return false;
        }
        budget -= PageSize.MAX + cutRows(keys, receipts.get(i));
        keys.delete(links.items().get(i).typedKey());
      }
      if (links.more()) {
        return false;
      }
      rest = new KeySpan(rest.family(), day.key().pastPrefix(), rest.to());
    }
    return true;
  }

  /** Returns how many bytes the receipt had. */
  private static int cutRows(WritableTenantView keys, TypedKey receipt) {
    Bytes stored = keys.get(receipt);
    if (stored == null) {
      return 0;
    }
    ByteReader in = ByteReader.checksummed(stored.array(), WHAT);
    Bytes fields = Bytes.wrap(in.rest());
    int end = Math.max(0, fields.length() - Long.BYTES);
    long rows = ByteReader.of(fields.from(end).array(), WHAT).fixed();
    if (rows < 0 || rows > end) {
      throw in.damaged();
    }
    ByteWriter kept = new ByteWriter().raw(fields.slice(0, end - (int) rows).array());
    keys.put(receipt, writeRows(kept, List.of()).toChecksummedBytes());
    return stored.length();
  }

  /** The start that a receipt or a link shares with the others of its day. */
  private static TypedKey dayOf(TypedKey typedKey) {
    Bytes key = typedKey.key();
    return new TypedKey(typedKey.family(), key.slice(0, 2 + key.array()[1]));
  }

  /** No text starts with 0xff, so this hash is never that of an idempotency key. */
  private static TypedKey linksTo(TypedKey row, TypedKey day) {
    return day.plus(Bytes.wrap(Hash.of(new byte[] {(byte) 0xff}, row.key().array()).bytes()));
  }
}
