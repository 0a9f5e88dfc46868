package dev.varve.commit.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds the idempotency receipts of the requests that named a private row, so that erasing the row
 * can erase them. A receipt holds an unsalted hash of its request, and may hold rows.
 *
 * <p>An index key is the receipt's day, a digest of the table's name and the row's key, and the
 * rest of the receipt's key. The digest has the name rather than the table's id, because a receipt
 * outlives a table that is dropped and declared again. A day's index keys are deleted after that
 * day's receipts.
 */
public final class ReceiptIndex {
  private static final Keyspace.Family FAMILY = Keyspace.Family.RECEIPTS_BY_ROW;
  private static final int ROW_BYTES = 16;
  private static final int ERASED_AT_ONCE = 200;

  /** More than one request can add, so that clearing keeps up with any writer. */
  private static final int CLEARED_AT_ONCE = 2 * VarveLimits.TRANSACTION_WRITES;

  /** How many receipts were erased, and whether the row may have more. */
  public record ErasedReceipts(int count, boolean more) {}

  private ReceiptIndex() {}

  /** Notes that the commit's receipt, if it has one, is about this row. */
  public static void add(CommitContext commit, String table, Bytes rowKey) {
    TypedKey receipt = commit.receipt();
    if (receipt != null) {
      int dayEnd = receipt.key().length() - Hash.LENGTH;
      TypedKey entry =
          ofRow(receipt.key().slice(1, dayEnd), table, rowKey).plus(receipt.key().from(dayEnd));
      commit.keys().put(entry, new byte[0]);
    }
  }

  /** Erases some of a row's receipts. Each leaves a mark that stops its request from repeating. */
  public static ErasedReceipts eraseSome(WritableTenantView keys, String table, Bytes rowKey) {
    int erased = 0;
    long bytes = 0;
    for (Bytes day : days(keys)) {
      TypedKey start = ofRow(day, table, rowKey);
      ScanPage page = keys.scan(start.prefixSpan(), false, ERASED_AT_ONCE, VarveLimits.MIB);
      for (ScanPage.Item item : page.items()) {
        if (bytes > PageSize.BYTES) {
          return new ErasedReceipts(erased, true);
        }
        Bytes rest = item.typedKey().key().from(start.key().length());
        int size = IdempotentChange.erase(keys, key(Keyspace.Family.RECEIPT, day.plus(rest)));
        erased += size > 0 ? 1 : 0;
        bytes += size;
        keys.delete(item.typedKey());
      }
      if (page.more()) {
        return new ErasedReceipts(erased, true);
      }
    }
    return new ErasedReceipts(erased, false);
  }

  /** Deletes some keys of the days before that of a receipt's key. Tells whether more remain. */
  static boolean clearBefore(WritableTenantView keys, TypedKey receipt) {
    Bytes day = receipt.key().slice(1, receipt.key().length() - Hash.LENGTH);
    KeySpan old = FAMILY.all().before(key(FAMILY, day).key());
    ScanPage batch = keys.scan(old, false, CLEARED_AT_ONCE, 2 * VarveLimits.MIB);
    if (!batch.items().isEmpty()) {
      keys.clear(old.through(batch.lastKey()));
    }
    return batch.more();
  }

  private static List<Bytes> days(TenantView view) {
    List<Bytes> days = new ArrayList<>();
    for (KeySpan rest = FAMILY.all(); ; ) {
      ScanPage first = view.scan(rest, false, 1, 1);
      if (first.items().isEmpty()) {
        return days;
      }
      Bytes day = first.lastKey().slice(1, first.lastKey().length() - ROW_BYTES - Hash.LENGTH);
      days.add(day);
      rest = new KeySpan(FAMILY, key(FAMILY, day).key().pastPrefix(), rest.to());
    }
  }

  private static TypedKey ofRow(Bytes day, String table, Bytes rowKey) {
    Bytes row = Bytes.wrap((table + '\0').getBytes(UTF_8)).plus(rowKey);
    return key(FAMILY, day.plus(Bytes.wrap(Hash.of(row.array()).bytes()).slice(0, ROW_BYTES)));
  }

  private static TypedKey key(Keyspace.Family family, Bytes rest) {
    return new TypedKey(family, family.all().from().plus(rest));
  }
}
