package dev.varve.client.internal;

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
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.HistoryWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.CatalogGrpc;
import dev.varve.client.v1.CatalogProto;
import dev.varve.client.v1.CatalogProto.*;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A tenant's {@link Catalog}, over gRPC. */
record RemoteCatalog(TenantRpcClient client) implements Catalog {
  @Override
  public EnsureResult ensure(TableSchema schema, EnsureOptions options) {
    EnsureTableRequest request = CatalogWire.write(schema, options);
    if (options.isDryRun()) {
      return CatalogWire.read(client.read(CatalogGrpc.getEnsureTableMethod(), request));
    }
    TenantRpcClient waiting = options.waits() ? client.withoutDeadline() : client;
    // Most calls change nothing, and a key would make each of them commit a receipt.
    return CatalogWire.read(
        client.idempotencyKey() != null || changes(schema, options)
            ? waiting.write(CatalogGrpc.getEnsureTableMethod(), request)
            : waiting.writeRepeatable(CatalogGrpc.getEnsureTableMethod(), request));
  }

  private boolean changes(TableSchema schema, EnsureOptions options) {
    try {
      EnsureResult.Outcome outcome = ensure(schema, options.dryRun(true)).outcome();
      return outcome == EnsureResult.Outcome.CREATED || outcome == EnsureResult.Outcome.CHANGED;
    } catch (VarveException refusal) {
      // A backfill is in the way, which the call itself may wait for.
      if (refusal.code() == ErrorCode.CONFLICT) {
        return false;
      }
      throw refusal;
    }
  }

  @Override
  public TableInfo describe(String table) {
    return CatalogWire.read(
        client.read(
            CatalogGrpc.getDescribeTableMethod(),
            DescribeTableRequest.newBuilder().setTable(table).build()));
  }

  @Override
  public Page<TableInfo> page(@Nullable String cursor) {
    ListTablesResponse page =
        client.read(
            CatalogGrpc.getListTablesMethod(),
            ListTablesRequest.newBuilder().setCursor(WireConversions.orEmpty(cursor)).build());
    return WireConversions.page(page.getItemsList(), page.getCursor(), CatalogWire::read);
  }

  @Override
  public Page<HistoryEntry> historyPage(String table, HistoryQuery query) {
    List<CatalogProto.HistoryEntry> entries =
        client.readAll(
            CatalogGrpc.getGetFingerprintHistoryMethod(), HistoryWire.write(table, query));
    String cursor = entries.isEmpty() ? "" : entries.get(entries.size() - 1).getCursor();
    return WireConversions.page(entries, cursor, HistoryWire::read);
  }

  @Override
  public Diff diff(String table, long from, long to) {
    DiffGenerationsRequest request =
        DiffGenerationsRequest.newBuilder().setTable(table).setFrom(from).setTo(to).build();
    return CatalogWire.read(client.read(CatalogGrpc.getDiffGenerationsMethod(), request));
  }

  @Override
  public Compatibility check(String table, Fingerprint fingerprint) {
    CheckFingerprintRequest request =
        CheckFingerprintRequest.newBuilder()
            .setTable(table)
            .setFingerprint(fingerprint.toString())
            .build();
    return CatalogWire.read(client.read(CatalogGrpc.getCheckFingerprintMethod(), request));
  }

  @Override
  public long prune(String table, Prune which) {
    return client
        .write(CatalogGrpc.getPruneHistoryMethod(), HistoryWire.write(table, which))
        .getRemoved();
  }

  @Override
  public void drop(String table) {
    client
        .withoutDeadline()
        .write(
            CatalogGrpc.getDropTableMethod(),
            DropTableRequest.newBuilder().setTable(table).build());
  }

  @Override
  public List<HistoryEntry> importPast(String table, List<PastStep> past) {
    ImportPastRequest request =
        ImportPastRequest.newBuilder()
            .setTable(table)
            .addAllSteps(WireConversions.each(past, HistoryWire::write))
            .build();
    return WireConversions.each(
        client
            .withoutDeadline()
            .writeRepeatable(CatalogGrpc.getImportPastMethod(), request)
            .getAddedList(),
        HistoryWire::read);
  }
}
