package dev.varve.catalog.internal;

import dev.varve.catalog.Fleet;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.FleetCatalogs.TenantCatalog;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the tables of one page of tenants for the {@link FleetReader}, each distinct state once.
 */
final class PageOfTables {
  private record StoredTable(String name, Bytes stored) {}

  private final AllTenantsView all;
  private final TableStateReader tables;
  private final Map<StoredTable, TableState> states = new HashMap<>();
  private final IdentityHashMap<TableState, TableInfo> described = new IdentityHashMap<>();

  PageOfTables(AllTenantsView all, TableStateReader tables) {
    this.all = all;
    this.tables = tables;
  }

  /** Null if the tenant has no such table, or has dropped it. */
  private @Nullable TableState state(Partition tenant, String table) {
    Bytes stored = all.of(tenant).get(Keyspace.table(table));
    return stored == null ? null : state(tenant, table, stored);
  }

  private @Nullable TableState state(Partition tenant, String table, Bytes stored) {
    TableState state =
        states.computeIfAbsent(
            new StoredTable(table, stored), absent -> tables.decode(all.of(tenant), table, stored));
    return state.layout() == null ? null : state;
  }

  private TableInfo describe(Partition tenant, TableState state) {
    return state.isBackfilling()
        ? CatalogReader.describe(all.of(tenant), state)
        : described.computeIfAbsent(state, absent -> CatalogReader.describe(all.of(tenant), state));
  }

  /** The further keys that {@link #member} reads. */
  List<TypedKey> detailKeys(Partition tenant, String table) {
    TableState state = state(tenant, table);
    if (state == null) {
      return List.of();
    }
    TypedKey generation = Keyspace.history(table, state.generation());
    return state.isBackfilling()
        ? List.of(generation, Keyspace.backfill(table))
        : List.of(generation);
  }

  Fleet.Member member(Partition tenant, String table) {
    Optional<TableState> state = Optional.ofNullable(state(tenant, table));
    return new CatalogResults.FleetMemberValue(
        tenant.name(),
        state.map(each -> describe(tenant, each)),
        state.map(
            each -> StoredGeneration.read(all.of(tenant), each, each.generation()).by().at()));
  }

  /** One cohort for each distinct state, so several may have the same fingerprint. */
  List<Fleet.Cohort> cohorts(List<Partition> tenants, String table) {
    IdentityHashMap<@Nullable TableState, Long> counts = new IdentityHashMap<>();
    tenants.forEach(tenant -> counts.merge(state(tenant, table), 1L, Long::sum));
    List<Fleet.Cohort> cohorts = new ArrayList<>();
    counts.forEach((state, count) -> cohorts.add(cohort(state, count)));
    return cohorts;
  }

  private static Fleet.Cohort cohort(@Nullable TableState state, long tenants) {
    if (state == null) {
      return new CatalogResults.FleetCohortValue(
          Optional.empty(), OptionalLong.empty(), tenants, 0);
    }
    return new CatalogResults.FleetCohortValue(
        Optional.of(state.live().current().schema().fingerprint()),
        state.version() == TableState.NO_VERSION
            ? OptionalLong.empty()
            : OptionalLong.of(state.version()),
        tenants,
        state.isBackfilling() ? tenants : 0);
  }

  /** The tenant's count of its tables shows whether it has any but the likely ones. */
  TenantCatalog catalog(Partition tenant, List<String> likelyTables) {
    TenantView view = all.of(tenant);
    try {
      List<TableState> found =
          likelyTables.stream()
              .map(table -> state(tenant, table))
              .filter(Objects::nonNull)
              .toList();
      if (found.size() != LedgerHeads.usage(view.get(Keyspace.HEAD)).tables()) {
        found =
            view
                .scan(Keyspace.Family.TABLE.all(), false, Integer.MAX_VALUE, Integer.MAX_VALUE)
                .items()
                .stream()
                .map(item -> state(tenant, Keyspace.nameIn(item.typedKey()), item.value()))
                .filter(Objects::nonNull)
                .toList();
      }
      return new TenantCatalog(
          tenant.name(), found.stream().map(state -> describe(tenant, state)).toList(), false);
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.CORRUPT) {
        throw failure;
      }
      return new TenantCatalog(tenant.name(), List.of(), true);
    }
  }
}
