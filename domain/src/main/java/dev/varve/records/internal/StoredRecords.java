package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Implements {@link RecordAccess} on a store: gets, queries and writes one tenant's rows. */
public final class StoredRecords implements RecordAccess {
  private final TenantHandle tenant;
  private final Bindings bindings;

  private final SortedRuns runs;

  public StoredRecords(TenantHandle tenant, Bindings bindings, SortedRuns runs) {
    this.runs = runs;
    this.tenant = tenant;
    this.bindings = bindings;
  }

  @Override
  public TableSchema schema(TableRef table) {
    Binding guess = bindings.lastSeen(tenant, table);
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
    Binding guess = bindings.lastSeen(tenant, table);
    Slot guessed = guess == null ? null : unlessRefused(() -> slotOf(guess, key));
    if (guess != null && guessed != null) {
      List<Slot> slots = new ArrayList<>(guess.slots());
      slots.add(guessed);
      List<@Nullable Bytes> found = tenant.reader().getAll(slots);
      int last = slots.size() - 1;
      if (guess.matches(found.subList(0, last))) {
        return rowOf(guess, found.get(last));
      }
    }
    return tenant.read(
        view -> {
          Binding actual = bindings.confirmed(tenant, table, view);
          return rowOf(actual, view.get(slotOf(actual, key)));
        });
  }

  private static Slot slotOf(Binding table, List<Object> key) {
    Layout layout = table.layout();
    try {
      Values values = RowInput.key(table.pin().forReading(), layout.columns().size(), key);
      return table.rowSlot(
          RowInput.withinLimit(values.ordered(layout.keyPositions()), key.size(), "its key"));
    } catch (Misfit misfit) {
      throw misfit.during("get a row from table " + table.name()).with("table", table.name());
    }
  }

  private static Optional<Row> rowOf(Binding table, @Nullable Bytes stored) {
    return Optional.ofNullable(stored)
        .map(bytes -> RowCodec.decode(table.layout(), bytes).project(table.pin().forReading()));
  }

  @Override
  public Answer page(TableRef table, Query query) {
    return Search.page(query, next -> step(table, next));
  }

  private Search.Step step(TableRef table, Query query) {
    Binding guess = bindings.lastSeen(tenant, table);
    Search planned =
        guess == null ? null : unlessRefused(() -> new Search(tenant.name(), guess, query));
    if (guess != null && guess.restsOnStateAlone() && planned != null && planned.isLookup()) {
      Search.Step step =
          tenant
              .reader()
              .tryLookup(
                  Tables.slot(table.name()),
                  guess.stored(),
                  guess.rowSlot(Bytes.EMPTY),
                  view -> planned.step(view, runs, null));
      if (step != null) {
        return step;
      }
    }
    return tenant.read(
        view -> {
          Binding actual = bindings.confirmed(tenant, table, view);
          boolean holds = guess != null && guess.matches(actual.values());
          return (holds && planned != null ? planned : new Search(tenant.name(), actual, query))
              .step(view, runs, null);
        });
  }

  @Override
  public WriteResult write(WriteBatch batch, List<RangeRead> reads) {
    if (batch.steps().stream().noneMatch(PreparedStep::isWrite)) {
      // One snapshot is as good as a commit for checking, and waits for no writer.
      return tenant.read(
          view -> {
            view.requireTenant();
            check(view, batch, null, reads);
            return new Written(0, 0, OptionalLong.empty());
          });
    }
    PreparedBatch guessed =
        unlessRefused(() -> new PreparedBatch(batch, table -> bindings.guess(tenant, table)));
    if (guessed == null && !tenant.hasIdempotencyKey()) {
      // The refusal may come from a stale cached schema, so validate again. With an idempotency key
      // the request may already have succeeded, so the commit decides.
      guessed =
          new PreparedBatch(
              batch, table -> tenant.read(view -> bindings.confirmed(tenant, table, view)));
    }
    return tenant.commitOnce(
        () -> BatchDigest.of(batch), Written.RECEIPT, new Write(batch, guessed, reads));
  }

  /** Checks a batch against its tables, and its conditions and reads against the rows. */
  private PreparedBatch check(
      TenantView view, WriteBatch batch, @Nullable PreparedBatch guessed, List<RangeRead> reads) {
    Function<TableRef, Binding> bind = table -> bindings.confirmed(tenant, table, view);
    PreparedBatch prepared = guessed;
    if (prepared == null || !prepared.holdsFor(bind)) {
      prepared = new PreparedBatch(batch, bind);
      view.getAll(prepared.reads());
    }
    ReadCheck check = new ReadCheck(tenant.name(), view, prepared.size());
    prepared.conditions().forEach(check::require);
    reads.forEach(read -> check.require(read, bind.apply(read.table())));
    return prepared;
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

  private final class Write implements Change<WriteResult> {
    private final WriteBatch batch;
    private final @Nullable PreparedBatch guessed;
    private final List<RangeRead> reads;
    private final List<Slot> prefetch;

    Write(WriteBatch batch, @Nullable PreparedBatch guessed, List<RangeRead> reads) {
      this.batch = batch;
      this.guessed = guessed;
      this.reads = reads;
      prefetch = guessed == null ? List.of() : guessed.reads();
    }

    @Override
    public WriteResult apply(Commit commit) {
      return new RowWriter(commit).write(check(commit.keys(), batch, guessed, reads));
    }

    @Override
    public List<Slot> prefetch() {
      return prefetch;
    }

    @Override
    public long bytes() {
      return guessed == null ? 0 : guessed.size();
    }
  }
}
