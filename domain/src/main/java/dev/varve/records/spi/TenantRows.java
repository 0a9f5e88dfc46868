package dev.varve.records.spi;

import dev.varve.ports.Time;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.internal.OptimisticTransaction;
import dev.varve.records.internal.RowTable;
import dev.varve.records.internal.typed.ConvertingTable;
import dev.varve.records.internal.typed.PlainRequests;
import dev.varve.records.internal.typed.RecordPin;
import dev.varve.records.internal.typed.TypedTable;
import dev.varve.storage.internal.RetryBackoff;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds a tenant's public {@link Table} and {@link Transaction} objects on a {@link RecordAccess},
 * and retries transactions that conflict.
 */
public record TenantRows(RecordAccess access, Time time, ValueConverters converters) {
  /** With the longest pause at 128 ms, a transaction tries for about 15 seconds. */
  private static final int ATTEMPTS = 250;

  public Table<Row> table(String name) {
    return new ConvertingTable(
        new RowTable(access, new TableRef(name, null)), new PlainRequests(converters));
  }

  public <R extends Record> Table<R> table(String name, Class<R> type) {
    return TypedTable.open(
        type,
        converters,
        pin -> {
          RecordPin.Resolved opened = pin.resolve(access::schema, name);
          return new TypedTable.OpenedTable(opened.schema(), new RowTable(access, opened.table()));
        });
  }

  public WriteResult write(WriteBatch batch) {
    return access.write(new PlainRequests(converters).batch(batch), List.of());
  }

  public Transaction begin() {
    return new OptimisticTransaction(access, converters, false);
  }

  public <T extends @Nullable Object> T fromTransaction(Function<Transaction, T> work) {
    for (int attempt = 1; ; attempt++) {
      OptimisticTransaction transaction = new OptimisticTransaction(access, converters, true);
      try (transaction) {
        return transaction.run(work);
      } catch (RuntimeException failure) {
        if (!transaction.hasConflicted()
            || attempt == ATTEMPTS
            || Thread.currentThread().isInterrupted()) {
          throw failure;
        }
      }
      RetryBackoff.pause(time, attempt);
    }
  }
}
