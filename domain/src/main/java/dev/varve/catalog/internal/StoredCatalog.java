package dev.varve.catalog.internal;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.Prune;
import dev.varve.catalog.TableInfo;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Catalog} on a store. It prunes and drops, and hands the other calls to {@link
 * TableDeclarer}, {@link CatalogReader} and {@link PastImporter}.
 */
public final class StoredCatalog implements Catalog {
  private final TenantHandle tenant;
  private final TableStateReader tables;
  private final TableMaintenance maintenance;
  private final Consumer<String> afterChange;
  private final CatalogReader reader;

  /** {@code afterChange} is told the name of each table that a call has declared. */
  public StoredCatalog(
      TenantHandle tenant,
      TableStateReader tables,
      TableMaintenance maintenance,
      Consumer<String> afterChange) {
    this.tenant = tenant;
    this.tables = tables;
    this.maintenance = maintenance;
    this.afterChange = afterChange;
    reader = new CatalogReader(tenant, tables);
  }

  @Override
  public EnsureResult ensure(TableSchema schema, EnsureOptions options) {
    return new TableDeclarer(tenant, tables, maintenance, afterChange).ensure(schema, options);
  }

  @Override
  public TableInfo describe(String table) {
    return reader.describe(table);
  }

  @Override
  public Page<TableInfo> page(@Nullable String cursor) {
    return reader.page(cursor);
  }

  @Override
  public Page<HistoryEntry> historyPage(String table, HistoryQuery query) {
    return reader.historyPage(table, query);
  }

  @Override
  public Diff diff(String table, long from, long to) {
    return reader.diff(table, from, to);
  }

  @Override
  public Compatibility check(String table, Fingerprint fingerprint) {
    return reader.check(table, fingerprint);
  }

  @Override
  public long prune(String table, Prune which) {
    return tenant.commitOnce(
        () ->
            new ByteWriter()
                .text("prune")
                .text(table)
                .count(which.entriesToKeep())
                .count(which.firstGenerationToKeep())
                .text(which.time() + " " + which.age()),
        ReceiptCodec.COUNT,
        commit -> {
          TableState state = tables.everDeclared(commit.keys(), table);
          long firstKept = reader.history(commit.keys(), table).firstKeptBy(which, commit.now());
          if (firstKept > state.firstKept()) {
            new TableStateWriter(commit).prune(state, firstKept);
          }
          return firstKept - state.firstKept();
        });
  }

  @Override
  public void drop(String table) {
    tenant.commitOnce(
        () -> new ByteWriter().text("drop").text(table),
        ReceiptCodec.COUNT,
        TableStateWriter.change(
            commit -> {
              new TableStateWriter(commit).drop(tables.existing(commit.keys(), table), null);
              return 1L;
            }));
    MultiCommitOperation.followUp(maintenance::sweep);
  }

  @Override
  public List<HistoryEntry> importPast(String table, List<PastStep> past) {
    BackfillWaiter backfills = new BackfillWaiter(tenant, tables, maintenance);
    return new PastImporter(tenant, tables, backfills, afterChange).importPast(table, past);
  }
}
