package dev.varve.records.internal;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.records.spi.WriteResultValue;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Validates a write batch, and commits it if its conditions and reads still hold. */
final class BatchCommitter {
  private final TenantHandle tenant;
  private final TableBindingCache bindings;
  private final Map<String, ClientSchema> clients;
  private final Map<String, Fingerprint> current;

  /** See {@link RecordAccess#forClients} and {@link RecordAccess#requiringCurrent} for the maps. */
  BatchCommitter(
      TenantHandle tenant,
      TableBindingCache bindings,
      Map<String, ClientSchema> clients,
      Map<String, Fingerprint> current) {
    this.tenant = tenant;
    this.bindings = bindings;
    this.clients = clients;
    this.current = current;
  }

  BatchCommitter forClients(Map<String, ClientSchema> next) {
    return new BatchCommitter(tenant, bindings, next, current);
  }

  BatchCommitter requiringCurrent(Map<String, Fingerprint> next) {
    return new BatchCommitter(tenant, bindings, clients, next);
  }

  WriteResult write(WriteBatch batch, List<RangeRead> reads) {
    return write(batch, reads, () -> BatchDigest.of(batch), WriteReceipt.CODEC);
  }

  WriteResult commitTransaction(WriteBatch batch, List<RangeRead> reads) {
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
        StoredRecords.unlessRefused(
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
    current.forEach((table, fingerprint) -> requireCurrent(view, table, fingerprint));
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

  private void requireCurrent(TenantView view, String table, Fingerprint expected) {
    TableBinding now =
        StoredRecords.unlessRefused(
            () -> bindings.confirmed(tenant, new TableRef(table, null), view));
    if (now == null || !now.layout().current().schema().fingerprint().equals(expected)) {
      throw Errors.cannot(
              ErrorCode.INCOMPATIBLE_SCHEMA,
              "use table " + table + " as " + expected,
              "that is no longer its schema",
              "Fetch its schema again")
          .with("table", table);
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
