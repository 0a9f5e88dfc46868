package dev.varve.records.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.internal.typed.ConvertingTable;
import dev.varve.records.internal.typed.PlainRequests;
import dev.varve.records.internal.typed.RecordPin;
import dev.varve.records.internal.typed.TypedTable;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.RepeatedTransaction;
import dev.varve.records.spi.TableRef;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A client-side transaction that remembers its reads, buffers its writes, and commits both as one
 * conditional batch.
 */
public final class OptimisticTransaction implements Transaction {
  private final RecordAccess access;
  private final ValueConverters converters;
  private final Map<String, TransactionTable> tables = new LinkedHashMap<>();
  private final Set<String> implicitlyPinned = new HashSet<>();
  private final TransactionSchemas schemas;
  private boolean ended;
  private boolean sent;
  private boolean conflicted;
  private boolean repeated;

  /** {@code retried} says whether a conflict runs the work again, as {@link #run} expects. */
  public OptimisticTransaction(RecordAccess access, ValueConverters converters, boolean retried) {
    schemas = new TransactionSchemas(access, retried);
    this.access = access;
    this.converters = converters;
  }

  @Override
  public Table<Row> table(String name) {
    return new ConvertingTable(
        new TransactionRows(this, new TableRef(name, null)), new PlainRequests(converters));
  }

  @Override
  public <R extends Record> Table<R> table(String name, Class<R> type) {
    return TypedTable.open(type, converters, pin -> whileOpen(() -> open(name, pin)));
  }

  /** A record that is not pinned, or that comes second, uses the schema that the table has here. */
  private TypedTable.OpenedTable open(String name, RecordPin record) {
    if (!tables.containsKey(name)
        && (record.fingerprint() != null || usesFormerNames(name, record))) {
      // A cached schema may lack the record's columns only because it is stale.
      RecordPin.Resolved opened = record.resolve(schemas::fetched, name);
      implicitlyPinned.remove(name);
      tables.put(name, new TransactionTable(access, opened.table(), opened.schema()));
    }
    TransactionTable table = tableOf(new TableRef(name, record.fingerprint()));
    ClientSchema client = new ClientSchema(table.ref().builtFor(), null, record.columns());
    TableRef ref = new TableRef(name, record.fingerprint(), client);
    return new TypedTable.OpenedTable(
        withTable(ref, TransactionTable::schema), new TransactionRows(this, ref));
  }

  private boolean usesFormerNames(String name, RecordPin record) {
    TableSchema current = tableOf(new TableRef(name, null)).schema();
    return !new ClientSchema(current.fingerprint(), null, record.columns())
        .missingFrom(current)
        .isEmpty();
  }

  private TransactionTable tableOf(TableRef ref) {
    TransactionTable table = tables.get(ref.name());
    if (table == null) {
      TableSchema schema = schemas.of(ref);
      table = new TransactionTable(access, new TableRef(ref.name(), schema.fingerprint()), schema);
      tables.put(ref.name(), table);
      if (ref.pin() == null) {
        implicitlyPinned.add(ref.name());
      }
    } else if (ref.pin() != null && !ref.pin().equals(table.ref().builtFor())) {
      throw Errors.invalid(
          "use table " + ref.name() + " as " + ref.pin(),
          "this transaction already uses it as " + table.ref().builtFor(),
          "Use one fingerprint throughout");
    }
    return table;
  }

  /**
   * Runs work on a table. Within the transaction, a table keeps the schema that it had at first
   * use.
   */
  <T> T withTable(TableRef ref, Function<TransactionTable, T> work) {
    return whileOpen(
        () -> {
          TransactionTable table = tableOf(ref);
          NarrowRecords.requireColumns(table, ref);
          T result = work.apply(table);
          PreparedBatch.checkCount(
              tables.values().stream().mapToLong(TransactionTable::writes).sum());
          PreparedBatch.checkSize(tables.values().stream().mapToLong(TransactionTable::size).sum());
          return result;
        });
  }

  @Override
  public WriteResult commit() {
    try {
      return whileOpen(() -> send(true));
    } finally {
      rollback();
    }
  }

  private WriteResult send(boolean withWrites) {
    WriteBatch batch = new WriteBatch();
    List<RangeRead> reads = new ArrayList<>();
    Map<String, ClientSchema> clients = new HashMap<>();
    for (TransactionTable table : tables.values()) {
      table.addTo(batch, reads, withWrites);
      clients.putAll(table.ref().clients());
    }
    try {
      sent = true;
      WriteResult result =
          access
              .forClients(clients)
              .requiringCurrent(schemas.assumed())
              .commitTransaction(batch, reads);
      repeated = result instanceof RepeatedTransaction;
      return result;
    } catch (VarveException failure) {
      // A conflict that names a write is an update's own condition, which a retry would not mend.
      conflicted |= failure.code() == ErrorCode.CONFLICT && !failure.context().containsKey("row");
      throw failure;
    }
  }

  /**
   * Runs the work, and commits unless it has ended the transaction itself. Returns null if an
   * earlier run has committed under the same idempotency key: whatever this run returned or threw
   * rests on that run's writes.
   */
  @SuppressWarnings("NullAway") // fromTransaction documents the null
  public <T extends @Nullable Object> T run(Function<Transaction, T> work) {
    T result;
    try {
      result = work.apply(this);
    } catch (RuntimeException failure) {
      RuntimeException reported = sent || conflicted ? failure : conflictIfReadsChanged(failure);
      if (repeated) {
        return null;
      }
      throw reported;
    }
    if (!ended) {
      commit();
    } else if (!sent && !schemas.assumed().isEmpty()) {
      // The work rolled back, and its result may still rest on a stale schema.
      watchingSchemas(() -> send(false));
    }
    return repeated ? null : result;
  }

  /**
   * The caller's work may have failed only because it read rows from different moments. If the
   * reads no longer hold, returns a conflict in place of the failure.
   */
  private RuntimeException conflictIfReadsChanged(RuntimeException failure) {
    try {
      watchingSchemas(() -> send(false));
    } catch (VarveException checking) {
      if (conflicted) {
        checking.addSuppressed(failure);
        return checking;
      }
    }
    return failure;
  }

  private <T> T whileOpen(Supplier<T> work) {
    if (ended) {
      throw Errors.invalid("use the transaction", "it has ended", "Begin another");
    }
    return watchingSchemas(work);
  }

  /** A table whose schema has changed under the transaction makes it conflict. */
  private <T> T watchingSchemas(Supplier<T> work) {
    try {
      return work.get();
    } catch (VarveException failure) {
      String table = failure.context().get("table");
      if (failure.code() == ErrorCode.INCOMPATIBLE_SCHEMA) {
        schemas.forget();
      }
      if (failure.code() == ErrorCode.INCOMPATIBLE_SCHEMA && implicitlyPinned.contains(table)) {
        conflicted = true;
        throw Errors.cannot(
                ErrorCode.CONFLICT,
                "go on with the transaction",
                "the schema of table " + table + " changed meanwhile",
                "Run it again")
            .with("table", String.valueOf(table));
      }
      throw failure;
    }
  }

  public boolean hasConflicted() {
    return conflicted;
  }

  @Override
  public void rollback() {
    ended = true;
    tables.clear();
  }
}
