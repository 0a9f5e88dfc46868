package dev.varve.telemetry.internal;

import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.telemetry.Expiry;
import dev.varve.telemetry.IngestResult;
import dev.varve.telemetry.JudgedRecord;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.Telemetry;
import dev.varve.telemetry.TelemetryRecord;
import dev.varve.telemetry.VerdictQuery;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.replay.VerdictReevaluation;
import dev.varve.telemetry.spi.PagedReplay;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Telemetry} on a store, splitting a long list of readings into several commits.
 */
public final class StoredTelemetry implements Telemetry, PagedReplay.Starter {
  /**
   * Enough to make a commit's own cost small, and few enough that other tenants do not wait long.
   */
  private static final int READINGS_PER_COMMIT = 1_000;

  private static final int BYTES_PER_COMMIT = 2 * VarveLimits.MIB;

  private final TenantHandle tenant;
  private final RuleSetTexts texts;

  public StoredTelemetry(TenantHandle tenant, RuleSetTexts texts) {
    this.tenant = tenant;
    this.texts = texts;
  }

  @Override
  public List<IngestResult> ingestAll(List<TelemetryRecord> records) {
    if (records.isEmpty()) {
      tenant.read(
          view -> new LedgerEntryReader(view).size()); // an unknown tenant is still an error
    }
    return new MultiCommitOperation(tenant, "ingesting the readings")
        .run(steps -> ingestAll(steps, records));
  }

  private List<IngestResult> ingestAll(TenantHandle steps, List<TelemetryRecord> records) {
    List<IngestResult> results = new ArrayList<>(records.size());
    List<PreparedReading> batch = new ArrayList<>();
    long bytes = 0;
    for (TelemetryRecord record : records) {
      PreparedReading reading = PreparedReading.of(record);
      batch.add(reading);
      bytes += reading.bytes();
      if (batch.size() == READINGS_PER_COMMIT || bytes >= BYTES_PER_COMMIT) {
        commit(steps, batch, results);
        batch = new ArrayList<>();
        bytes = 0;
      }
    }
    commit(steps, batch, results);
    return Collections.unmodifiableList(results);
  }

  private void commit(TenantHandle steps, List<PreparedReading> batch, List<IngestResult> results) {
    while (!batch.isEmpty()) {
      try {
        results.addAll(steps.commit(new IngestBatch(batch, texts)));
        return;
      } catch (IngestBatch.StaleTotalsException stale) {
        new TotalsRebuilder(tenant, texts).run(stale.subjects());
      } catch (VarveException failure) {
        if (failure.code() != ErrorCode.TOO_LARGE || batch.size() == 1) {
          throw failure;
        }
        // Readings scattered in time each change different tree nodes, so retry in halves.
        commit(steps, batch.subList(0, batch.size() / 2), results);
        commit(steps, batch.subList(batch.size() / 2, batch.size()), results);
        return;
      }
    }
  }

  @Override
  public Page<JudgedRecord> page(VerdictQuery query) {
    return tenant.read(new VerdictPageReader(tenant.name(), query)::page);
  }

  @Override
  public Page<String> subjects(@Nullable String cursor) {
    CursorCodec cursors = new CursorCodec("subjects", tenant.name());
    KeySpan rest = Keyspace.Family.SUBJECT.all().after(cursors.decodeKey(cursor));
    return tenant.read(
        view -> {
          view.requireTenant();
          ScanPage scanPage = view.scan(rest, false, PageSize.MAX, PageSize.BYTES);
          return Page.of(
              scanPage.items().stream().map(item -> Keyspace.nameIn(item.typedKey())).toList(),
              scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
        });
  }

  @Override
  public Expiry expire() {
    return new MultiCommitOperation(tenant, "expiring the readings")
        .run(steps -> new ReadingRetention(steps).expire());
  }

  @Override
  public ReplayReport replay(ReplayOptions options, Consumer<ReplayResult> each) {
    return begin(options, each).finish();
  }

  @Override
  public PagedReplay begin(ReplayOptions options, Consumer<ReplayResult> each) {
    return new VerdictReevaluation(tenant, options, each);
  }
}
