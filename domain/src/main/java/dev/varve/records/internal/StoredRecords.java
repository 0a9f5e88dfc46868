package dev.varve.records.internal;

import dev.varve.catalog.internal.Layout;
import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Misfit;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A tenant's rows in a store. */
public final class StoredRecords implements RecordAccess {
  private final TenantHandle tenant;
  private final Bindings bindings;

  public StoredRecords(TenantHandle tenant, Bindings bindings) {
    this.tenant = tenant;
    this.bindings = bindings;
  }

  @Override
  public TableSchema schema(TableRef table) {
    return tenant.read(view -> bindings.confirmed(tenant, table, view)).pin().forEither().schema();
  }

  @Override
  public Optional<Row> get(TableRef table, List<Object> key) {
    Binding guess = bindings.lastSeen(tenant, table);
    Slot guessed = guess == null ? null : unlessRefused(() -> slotOf(guess, key));
    if (guess != null && guessed != null) {
      List<@Nullable Bytes> found =
          tenant.reader().getAll(List.of(Tables.slot(table.name()), guessed));
      if (guess.stored().equals(found.get(0))) {
        return rowOf(guess, found.get(1));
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
  public Page<Row> page(TableRef table, Query query) {
    return tenant.read(
        view -> {
          Binding actual = bindings.confirmed(tenant, table, view);
          Cursors cursors = new Cursors("rows", tenant.name(), actual.state().id(), query.limit());
          Map.Entry<Long, Bytes> at =
              query.cursor() == null
                  ? Map.entry(query.limit(), Bytes.wrap(new byte[1]))
                  : cursors.decode(
                      query.cursor(), in -> Map.entry(in.count(), Bytes.wrap(in.rest())));
          if (at.getKey() == 0) {
            return Page.of(List.of(), null);
          }
          Found found =
              view.scan(
                  Keyspace.rows(actual.state().id()).below().after(at.getValue()),
                  false,
                  (int) Math.min(at.getKey(), PageSize.of(query.pageSize())),
                  PageSize.BYTES);
          long left = at.getKey() - found.items().size();
          return Page.of(
              found.items().stream()
                  .map(item -> rowOf(actual, item.value()).orElseThrow())
                  .toList(),
              found.more() && left > 0
                  ? cursors.encode(new Packer().count(left).raw(found.lastKey().array()))
                  : null);
        });
  }

  @Override
  public WriteResult write(WriteBatch batch) {
    PreparedBatch guessed =
        unlessRefused(() -> new PreparedBatch(batch, table -> bindings.guess(tenant, table)));
    if (guessed == null && !tenant.hasIdempotencyKey()) {
      // A refusal may rest on a stale guess. With a key it may also be of a request that is done.
      guessed =
          new PreparedBatch(
              batch, table -> tenant.read(view -> bindings.confirmed(tenant, table, view)));
    }
    return tenant.commitOnce(
        () -> BatchDigest.of(batch), Written.RECEIPT, new Write(batch, guessed));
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
    private final List<Slot> reads;

    Write(WriteBatch batch, @Nullable PreparedBatch guessed) {
      this.batch = batch;
      this.guessed = guessed;
      reads = guessed == null ? List.of() : guessed.reads();
    }

    @Override
    public WriteResult apply(Commit commit) {
      Function<TableRef, Binding> bind = table -> bindings.confirmed(tenant, table, commit.keys());
      PreparedBatch prepared = guessed;
      if (prepared == null || !prepared.holdsFor(bind)) {
        prepared = new PreparedBatch(batch, bind);
        commit.keys().getAll(prepared.reads());
      }
      return new RowWriter(commit).write(prepared);
    }

    @Override
    public List<Slot> prefetch() {
      return reads;
    }

    @Override
    public long bytes() {
      return guessed == null ? 0 : guessed.size();
    }
  }
}
