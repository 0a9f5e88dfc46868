package dev.varve.records.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.catalog.spi.ClientSchema;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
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
import dev.varve.records.spi.WriteResultValue;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Implements {@link RecordAccess} on a store: gets, queries and writes one tenant's rows. */
public final class StoredRecords implements RecordAccess {
  private static final int AGGREGATE_ATTEMPTS = 5;

  private final TenantHandle tenant;
  private final TableBindingCache bindings;

  private final SortedRunCache runs;
  private final Map<String, ClientSchema> clients;

  public StoredRecords(TenantHandle tenant, TableBindingCache bindings, SortedRunCache runs) {
    this(tenant, bindings, runs, Map.of());
  }

  private StoredRecords(
      TenantHandle tenant,
      TableBindingCache bindings,
      SortedRunCache runs,
      Map<String, ClientSchema> clients) {
    this.clients = clients;
    this.runs = runs;
    this.tenant = tenant;
    this.bindings = bindings;
  }

  @Override
  public RecordAccess forClients(Map<String, ClientSchema> next) {
    return new StoredRecords(tenant, bindings, runs, next);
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
    return write(batch, reads, () -> BatchDigest.of(batch), WriteReceipt.CODEC);
  }

  @Override
  public WriteResult commitTransaction(WriteBatch batch, List<RangeRead> reads) {
    boolean onlyWrites = reads.isEmpty() && batch.steps().stream().allMatch(PreparedStep::isWrite);
    if (onlyWrites || !tenant.hasIdempotencyKey()) {
      return write(batch, reads);
    }
    TransactionReceipt receipt = TransactionReceipt.of(batch, reads);
    if (batch.steps().stream().noneMatch(PreparedStep::isWrite)) {
      // A repeat may find nothing left to write, or fail on what the first run wrote.
      return tenant
          .findReceipt(TransactionReceipt.request(), receipt)
          .orElseGet(() -> write(batch, reads));
    }
    return write(batch, reads, TransactionReceipt::request, receipt);
  }

  private WriteResult write(
      WriteBatch batch,
      List<RangeRead> reads,
      Supplier<ByteWriter> request,
      ReceiptCodec<WriteResult> receipt) {
    if (batch.steps().stream().noneMatch(PreparedStep::isWrite)) {
      // One snapshot is as good as a commit for checking, and waits for no writer.
      return tenant.read(
          view -> {
            view.requireTenant();
            check(view, batch, null, reads);
            return new WriteResultValue(0, 0, OptionalLong.empty());
          });
    }
    PreparedBatch guessed =
        unlessRefused(
            () -> new PreparedBatch(batch, clients, table -> bindings.guess(tenant, table)));
    if (guessed == null && !tenant.hasIdempotencyKey()) {
      // The refusal may come from a stale cached schema, so validate again. With an idempotency key
      // the request may already have succeeded, so the commit decides.
      guessed =
          new PreparedBatch(
              batch,
              clients,
              table -> tenant.read(view -> bindings.confirmed(tenant, table, view)));
    }
    WriteResult result = tenant.commitOnce(request, receipt, new BatchWrite(batch, guessed, reads));
    // A receipt does not hold the row of a put, so a repeat takes it from the request.
    return guessed != null && result instanceof WriteResultValue first && first.onlyRow() == null
        ? WriteResultValue.of(first, first.updated(), guessed.onlyRow())
        : result;
  }

  /**
   * Checks a batch against its tables, and its conditions and reads against the rows. Returns its
   * writes as plain puts and deletes.
   */
  private PreparedBatch check(
      TenantView view, WriteBatch batch, @Nullable PreparedBatch guessed, List<RangeRead> reads) {
    Function<TableRef, TableBinding> bind = table -> bindings.confirmed(tenant, table, view);
    PreparedBatch prepared = guessed;
    if (prepared == null || !prepared.holdsFor(bind)) {
      prepared = new PreparedBatch(batch, clients, bind);
      view.getAll(prepared.reads());
    }
    ReadSetValidator check = new ReadSetValidator(tenant.name(), view, prepared.size());
    prepared.conditions().forEach(check::require);
    reads.forEach(read -> check.require(read, bind.apply(read.table())));
    return prepared.resolve(view, check.size());
  }

  private static <T> @Nullable T unlessRefused(Supplier<T> work) {
    try {
      return work.get();
    } catch (VarveException refusal) {
      if (refusal.code() == ErrorCode.UNAVAILABLE) {
        throw refusal;
      }
      return null;
    }
  }

  private final class BatchWrite implements TenantChange<WriteResult> {
    private final WriteBatch batch;
    private final @Nullable PreparedBatch guessed;
    private final List<RangeRead> reads;
    private final List<TypedKey> prefetch;

    BatchWrite(WriteBatch batch, @Nullable PreparedBatch guessed, List<RangeRead> reads) {
      this.batch = batch;
      this.guessed = guessed;
      this.reads = reads;
      prefetch = guessed == null ? List.of() : guessed.reads();
    }

    @Override
    public WriteResult apply(CommitContext commit) {
      PreparedBatch resolved = check(commit.keys(), batch, guessed, reads);
      WriteResult counts = new RowWriter(commit).write(resolved);
      List<Row> updated = new ArrayList<>();
      for (PreparedStep update : resolved.updates()) {
        updated.add(update.values().project(update.table().pin().forReading()));
      }
      return WriteResultValue.of(counts, List.copyOf(updated), resolved.onlyRow());
    }

    @Override
    public List<TypedKey> prefetch() {
      return prefetch;
    }

    @Override
    public long bytes() {
      return guessed == null ? 0 : guessed.size();
    }
  }
}
