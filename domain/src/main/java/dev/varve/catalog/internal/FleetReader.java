package dev.varve.catalog.internal;

import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.FleetCatalogs.TenantCatalog;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.ports.store.Partition;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TypedKey;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads tables across all tenants, a page of tenants in two or three round trips. Tenants with the
 * same history store the same bytes, which are decoded once for each page.
 */
public record FleetReader(TenantReader system, TableStateReader tables) {
  /** How many tenants a walk over all of them reads from one snapshot. */
  public static final int PAGE = 2_000;

  /** A tenant with other tables than these costs a scan of its own. */
  private static final int TABLE_NAMES = 64;

  private static final CursorCodec WALK = new CursorCodec("walk");

  /** How each of up to {@code count} tenants has the table. */
  public Page<Fleet.Member> members(String table, @Nullable String cursor, int count) {
    TypedKey state = TableStateReader.typedKey(table);
    return page(
        new CursorCodec("fleet", table),
        cursor,
        count,
        (all, tenants) -> {
          all.prefetch(tenants, tenant -> List.of(state));
          PageOfTables page = new PageOfTables(all, tables);
          all.prefetch(tenants, tenant -> page.detailKeys(tenant, table));
          return tenants.stream().map(tenant -> page.member(tenant, table)).toList();
        });
  }

  /**
   * Counts the tenants by fingerprint with one read for each. Empty if two schemas have the same
   * version, so that only their history tells which is newer.
   */
  public Optional<List<Fleet.Cohort>> censusByVersion(String table) {
    TypedKey key = TableStateReader.typedKey(table);
    Map<Optional<Fingerprint>, Fleet.Cohort> cohorts = new HashMap<>();
    Iterator<Fleet.Cohort> counts =
        walk(
                PAGE,
                (all, tenants) -> {
                  all.prefetch(tenants, tenant -> List.of(key));
                  return new PageOfTables(all, tables).cohorts(tenants, table);
                })
            .iterator();
    while (counts.hasNext()) {
      Fleet.Cohort part = counts.next();
      cohorts.merge(part.fingerprint(), part, FleetReader::plus);
      if (cohorts.values().stream().map(FleetReader::rank).distinct().count() < cohorts.size()) {
        return Optional.empty();
      }
    }
    return Optional.of(
        cohorts.values().stream()
            .sorted(Comparator.comparingLong(FleetReader::rank).reversed())
            .toList());
  }

  private static long rank(Fleet.Cohort cohort) {
    return cohort.fingerprint().isEmpty()
        ? Long.MIN_VALUE
        : cohort.version().orElse(TableState.NO_VERSION);
  }

  private static Fleet.Cohort plus(Fleet.Cohort one, Fleet.Cohort other) {
    return new CatalogResults.FleetCohortValue(
        one.fingerprint(),
        (rank(one) >= rank(other) ? one : other).version(),
        one.tenants() + other.tenants(),
        one.backfilling() + other.backfilling());
  }

  /** Each tenant's tables. It fetches those of the names that earlier tenants had. */
  public Stream<TenantCatalog> catalogs() {
    SortedSet<String> seen = new TreeSet<>();
    return walk(
        PAGE / 4,
        (all, tenants) -> {
          List<String> names = List.copyOf(seen);
          List<TypedKey> keys =
              Stream.concat(Stream.of(Keyspace.HEAD), names.stream().map(Keyspace::table)).toList();
          all.prefetch(tenants, tenant -> keys);
          PageOfTables page = new PageOfTables(all, tables);
          List<TenantCatalog> catalogs =
              tenants.stream().map(tenant -> page.catalog(tenant, names)).toList();
          catalogs.stream()
              .flatMap(catalog -> catalog.tables().stream())
              .takeWhile(table -> seen.size() < TABLE_NAMES)
              .forEach(table -> seen.add(table.name()));
          return catalogs;
        });
  }

  private <T> Stream<T> walk(int count, BiFunction<AllTenantsView, List<Partition>, List<T>> read) {
    return Page.stream(page(WALK, null, count, read), cursor -> page(WALK, cursor, count, read));
  }

  private <T> Page<T> page(
      CursorCodec cursors,
      @Nullable String cursor,
      int count,
      BiFunction<AllTenantsView, List<Partition>, List<T>> read) {
    KeySpan span = Keyspace.Family.TENANT.all().after(cursors.decodeKey(cursor));
    return system.readAllTenants(
        all -> {
          List<Partition> tenants = all.tenants(span, count);
          String next =
              tenants.size() < count
                  ? null
                  : cursors.encodeKey(Keyspace.tenant(tenants.get(count - 1).name()).key());
          return Page.of(read.apply(all, tenants), next);
        });
  }
}
