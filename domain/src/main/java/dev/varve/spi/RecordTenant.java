package dev.varve.spi;

import dev.varve.Tenant;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TenantRows;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Tenant} that implements tables, batches and transactions on a {@link RecordAccess}, and
 * exposes that access. Embedded and remote tenants share this code.
 */
public interface RecordTenant extends Tenant {
  TenantRows records();

  /** The operations that the tenant's tables and transactions are built on. */
  default RecordAccess recordAccess() {
    return records().access();
  }

  @Override
  RecordTenant withIdempotencyKey(String key);

  @Override
  default Table<Row> table(String name) {
    return records().table(name);
  }

  @Override
  default <R extends Record> Table<R> table(String name, Class<R> type) {
    return records().table(name, type);
  }

  @Override
  default WriteResult write(WriteBatch batch) {
    return records().write(batch);
  }

  @Override
  default Transaction begin() {
    return records().begin();
  }

  @Override
  default <T extends @Nullable Object> T fromTransaction(Function<Transaction, T> work) {
    return records().fromTransaction(work);
  }
}
