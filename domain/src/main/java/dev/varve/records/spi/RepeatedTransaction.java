package dev.varve.records.spi;

import dev.varve.records.Row;
import dev.varve.records.WriteResult;
import java.util.List;
import java.util.OptionalLong;

/**
 * The result of a transaction that committed earlier under the same idempotency key. The run that
 * gets it read other values than that one did, and nothing of it was written.
 */
public record RepeatedTransaction(long written, long deleted, OptionalLong seq, List<Row> updated)
    implements WriteResult {
  public static RepeatedTransaction of(WriteResult first) {
    return new RepeatedTransaction(first.written(), first.deleted(), first.seq(), first.updated());
  }
}
