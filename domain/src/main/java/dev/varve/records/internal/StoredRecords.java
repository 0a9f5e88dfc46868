package dev.varve.records.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.catalog.spi.ClientSchema;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Implements {@link RecordAccess} on a store: gets, queries and writes one tenant's rows. */
public final class StoredRecords implements RecordAccess {
  private static final int AGGREGATE_ATTEMPTS = 5;

  private final TenantHandle tenant;
  private final TableBindingCache bindings;

  private final SortedRunCache runs;
  private final BatchCommitter batches;

  public StoredRecords(TenantHandle tenant, TableBindingCache bindings, SortedRunCache runs) {
    this(tenant, bindings, runs, new BatchCommitter(tenant, bindings, Map.of(), Map.of()));
  }

  private StoredRecords(
      TenantHandle tenant,
      TableBindingCache bindings,
      SortedRunCache runs,
      BatchCommitter batches) {
    this.batches = batches;
    this.runs = runs;
    this.tenant = tenant;
    this.bindings = bindings;
  }

  @Override
  public RecordAccess forClients(Map<String, ClientSchema> next) {
    return new StoredRecords(tenant, bindings, runs, batches.forClients(next));
  }

  @Override
  public RecordAccess requiringCurrent(Map<String, Fingerprint> fingerprints) {
    return new StoredRecords(tenant, bindings, runs, batches.requiringCurrent(fingerprints));
  }

  @Override
  public TableSchema schema(TableRef table) {
    TableBinding guess = bindings.lastSeen(tenant, table);
    boolean holds = guess != null && guess.matches(tenant.reader().getAll(guess.slots()));
    return (holds && guess != null
            ? guess
            : tenant.read(view -> bindings.confirmed(tenant, table, view)))
        .pin()
        .forEither()
        .schema();
  }

  @Override
  public Optional<Row> get(TableRef table, List<Object> key) {
    TableBinding guess = bindings.lastSeen(tenant, table);
    TypedKey guessed = guess == null ? null : unlessRefused(() -> KeyLookup.slotOf(guess, key));
    if (guess != null && guessed != null) {
      List<TypedKey> slots = new ArrayList<>(guess.slots());
      slots.add(guessed);
      List<@Nullable Bytes> found = tenant.reader().getAll(slots);
      int last = slots.size() - 1;
      if (guess.matches(found.subList(0, last))) {
        return KeyLookup.rowOf(guess, found.get(last));
      }
    }
    return tenant.read(
        view -> {
          TableBinding actual = bindings.confirmed(tenant, table, view);
          return KeyLookup.rowOf(actual, view.get(KeyLookup.slotOf(actual, key)));
        });
  }

  @Override
  public List<Optional<Row>> getAll(TableRef table, List<List<Object>> keys) {
    return tenant.read(
        view -> KeyLookup.getAll(view, bindings.confirmed(tenant, table, view), keys));
  }

  @Override
  public AggregateResult aggregate(TableRef table, Aggregation aggregation) {
    for (int attempt = 0; attempt < AGGREGATE_ATTEMPTS; attempt++) {
      TableBinding binding = tenant.read(view -> bindings.confirmed(tenant, table, view));
      AggregateResult result = new AggregateExecutor(binding, aggregation).run(tenant.reader());
      if (result != null) {
        return result;
      }
    }
    throw Errors.cannot(
            ErrorCode.CONFLICT,
            "aggregate table " + table.name(),
            "its schema kept changing meanwhile",
            "Try again")
        .with("table", table.name());
  }

  @Override
  public long deleteWhere(TableRef table, @Nullable Filter filter) {
    return new FilterDeletion(tenant, bindings, table, filter == null ? Filter.and() : filter)
        .run(query -> page(table, query).page());
  }

  @Override
  public QueryPageResult page(TableRef table, Query query) {
    return QueryExecutor.page(query, next -> step(table, next));
  }

  private QueryExecutor.StepResult step(TableRef table, Query query) {
    TableBinding guess = bindings.lastSeen(tenant, table);
    QueryExecutor planned =
        guess == null ? null : unlessRefused(() -> new QueryExecutor(tenant.name(), guess, query));
    if (guess != null && guess.dependsOnlyOnTableState() && planned != null && planned.isLookup()) {
      QueryExecutor.StepResult step =
          tenant
              .reader()
              .tryLookup(
                  TableStateReader.typedKey(table.name()),
                  guess.stored(),
                  guess.rowSlot(Bytes.EMPTY),
                  view -> planned.step(view, runs, null));
      if (step != null) {
        return step;
      }
    }
    return tenant.read(
        view -> {
          TableBinding actual = bindings.confirmed(tenant, table, view);
          boolean holds = guess != null && guess.matches(actual.values());
          return (holds && planned != null
                  ? planned
                  : new QueryExecutor(tenant.name(), actual, query))
              .step(view, runs, null);
        });
  }

  @Override
  public WriteResult write(WriteBatch batch, List<RangeRead> reads) {
    return batches.write(batch, reads);
  }

  @Override
  public WriteResult commitTransaction(WriteBatch batch, List<RangeRead> reads) {
    return batches.commitTransaction(batch, reads);
  }

  /** The work's result, or null if it is refused, perhaps for a cached schema that is stale. */
  static <T> @Nullable T unlessRefused(Supplier<T> work) {
    try {
      return work.get();
    } catch (VarveException refusal) {
      if (refusal.code() == ErrorCode.UNAVAILABLE) {
        throw refusal;
      }
      return null;
    }
  }
}
