package dev.varve.spi;

import dev.varve.Varve;
import dev.varve.catalog.TableInfo;
import dev.varve.catalog.spi.FleetCatalogs;
import dev.varve.schema.Fingerprint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Counts the tenants that have each schema fingerprint of each table, and lists backfills in
 * progress. It reads each tenant's catalog once, and its memory is bounded however many tenants
 * there are.
 */
public final class FleetSurvey {
  private static final int MAX_COHORTS = 2_000;
  private static final int MAX_BACKFILLS = 100;
  private static final int EXAMPLES = 8;

  /** The tenants that have one schema of one table, and the first few by name. */
  public record Cohort(Fingerprint fingerprint, long tenants, List<String> examples) {
    private Cohort plus(Cohort other) {
      return new Cohort(
          fingerprint,
          tenants + other.tenants,
          Stream.concat(examples.stream(), other.examples.stream()).limit(EXAMPLES).toList());
    }
  }

  /** A table whose old rows are being checked and indexed. */
  public record Backfill(String tenant, TableInfo table) {}

  private final Map<String, Map<Fingerprint, Cohort>> tables = new TreeMap<>();
  private final List<Backfill> backfills = new ArrayList<>();
  private long tenants;
  private long backfilling;
  private int cohorts;
  private boolean complete = true;

  private FleetSurvey() {}

  /** Surveys an embedded store. */
  public static FleetSurvey of(Varve varve) {
    FleetSurvey survey = new FleetSurvey();
    ((FleetCatalogs) varve.fleet()).catalogs().forEach(survey::add);
    return survey;
  }

  private void add(FleetCatalogs.TenantCatalog catalog) {
    catalog.tables().forEach(table -> add(catalog.tenant(), table));
    tenants += catalog.damaged() ? 0 : 1;
    complete &= !catalog.damaged();
  }

  private void add(String tenant, TableInfo table) {
    if (table.backfilledRows().isPresent() && ++backfilling <= MAX_BACKFILLS) {
      backfills.add(new Backfill(tenant, table));
    }
    boolean known = tables.getOrDefault(table.name(), Map.of()).containsKey(table.fingerprint());
    if (!known && cohorts == MAX_COHORTS) {
      complete = false;
      return;
    }
    cohorts += known ? 0 : 1;
    tables
        .computeIfAbsent(table.name(), first -> new LinkedHashMap<>())
        .merge(
            table.fingerprint(), new Cohort(table.fingerprint(), 1, List.of(tenant)), Cohort::plus);
  }

  public long tenants() {
    return tenants;
  }

  /** By table name. A table's largest cohort comes first. */
  public Map<String, List<Cohort>> tables() {
    Map<String, List<Cohort>> sorted = new LinkedHashMap<>();
    Comparator<Cohort> largestFirst = Comparator.comparingLong(Cohort::tenants).reversed();
    tables.forEach(
        (name, all) -> sorted.put(name, all.values().stream().sorted(largestFirst).toList()));
    return sorted;
  }

  /** Whether {@link #tables} had room for every cohort, and no catalog was damaged. */
  public boolean isComplete() {
    return complete;
  }

  /** How many backfills there are. {@link #backfills} has the first hundred. */
  public long backfilling() {
    return backfilling;
  }

  public List<Backfill> backfills() {
    return List.copyOf(backfills);
  }
}
