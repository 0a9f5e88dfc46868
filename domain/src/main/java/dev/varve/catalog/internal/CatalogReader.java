package dev.varve.catalog.internal;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Reads a tenant's tables and their schema history, each call from one snapshot. */
record CatalogReader(TenantHandle tenant, TableStateReader tables) {
  TableInfo describe(String table) {
    return tenant.read(view -> withPolicies(view, tables.existing(view, table)));
  }

  private static TableInfo withPolicies(TenantView view, TableState state) {
    TableInfo table = describe(view, state);
    return new CatalogResults.TableInfoValue(
        table.generation(),
        table.schema(),
        table.backfilledRows(),
        RecordedPolicies.read(view, state));
  }

  static TableInfo describe(TenantView view, TableState state) {
    TableSchema.Builder schema = state.live().current().schema().toBuilder();
    if (state.version() != TableState.NO_VERSION) {
      schema.version(state.version());
    }
    OptionalLong rows = OptionalLong.empty();
    if (state.isBackfilling()) {
      BackfillProgress progress = BackfillProgress.read(view, state.name());
      rows = OptionalLong.of(progress == null ? 0 : progress.rows());
    }
    return new CatalogResults.TableInfoValue(state.generation(), schema.build(), rows);
  }

  Page<TableInfo> page(@Nullable String cursor) {
    CursorCodec cursors = new CursorCodec("tables", tenant.name());
    KeySpan span = Keyspace.Family.TABLE.all().after(cursors.decodeKey(cursor));
    return tenant.read(
        view -> {
          view.requireTenant();
          ScanPage scanPage = view.scan(span, false, PageSize.DEFAULT, PageSize.BYTES);
          List<TableInfo> described =
              scanPage.items().stream()
                  .map(item -> tables.decode(view, Keyspace.nameIn(item.typedKey()), item.value()))
                  .filter(state -> state.layout() != null)
                  .map(state -> withPolicies(view, state))
                  .toList();
          return Page.of(described, scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
        });
  }

  Page<HistoryEntry> historyPage(String table, HistoryQuery query) {
    Instant now = tenant.time().now().truncatedTo(ChronoUnit.MICROS);
    return tenant.read(view -> history(view, table).page(tenant.name(), query, now));
  }

  Diff diff(String table, long from, long to) {
    return tenant.read(view -> history(view, table).diff(from, to));
  }

  SchemaHistoryReader history(TenantView view, String table) {
    return new SchemaHistoryReader(view, tables.snapshots(), tables.everDeclared(view, table));
  }

  Compatibility check(String table, Fingerprint fingerprint) {
    return tenant.read(
        view -> tables.pin(view, tables.existing(view, table), fingerprint).compatibility());
  }
}
