package dev.varve.imports.spi;

import dev.varve.Tenant;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.TableInfo;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.imports.internal.DataLossCheck;
import dev.varve.imports.internal.RowImporter;
import dev.varve.schema.spi.UnenforcedRules;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Imports a source's schema history into a tenant's catalog. An instance is the result for one
 * table.
 *
 * @param added how many generations it added
 * @param now null if the source has dropped the table
 */
public record TableImport(String table, Outcome outcome, int added, @Nullable TableInfo now) {
  /** What the import did to a table. */
  public enum Outcome {
    IMPORTED,
    UNCHANGED,
    /** The source has an earlier schema, and going back to it would lose values. */
    STALE,
    DROPPED
  }

  /**
   * Records the schema history of every table of a source, a table at a time. A second call adds
   * nothing.
   *
   * @param allowBreaking whether rows may lose values that the source's migrations do not drop
   */
  public static List<TableImport> into(Tenant tenant, ImportSource source, boolean allowBreaking) {
    Catalog catalog = tenant.catalog();
    Set<String> stale = allowBreaking ? Set.of() : DataLossCheck.check(tenant, source);
    Map<String, List<String>> policiesBefore = new HashMap<>();
    catalog.list().forEach(table -> policiesBefore.put(table.name(), table.policies()));
    Map<String, Integer> added = new LinkedHashMap<>();
    source
        .pasts()
        .forEach(
            (table, past) ->
                added.put(table, stale.contains(table) ? 0 : record(catalog, table, past)));
    Map<String, TableInfo> now = new HashMap<>();
    catalog.list().forEach(table -> now.put(table.name(), table));
    List<TableImport> tables = new ArrayList<>();
    added.forEach(
        (table, count) -> {
          TableInfo info = now.get(table);
          Outcome outcome =
              stale.contains(table)
                  ? Outcome.STALE
                  : outcome(count, info, policiesBefore.getOrDefault(table, List.of()));
          tables.add(new TableImport(table, outcome, count, info));
        });
    return tables;
  }

  /**
   * Copies this table's rows from the source that it came from. It copies none if the source has
   * dropped the table, or is stale: its rows would overwrite values in columns that it lacks.
   *
   * @param epochUnit what a whole number in a SQLite time column counts; null if nobody has said
   */
  public CopyCounts copyRows(
      Tenant tenant, ImportSource source, @Nullable ChronoUnit epochUnit, CopyListener listener) {
    return outcome == Outcome.STALE || !source.schemas().containsKey(table)
        ? CopyCounts.NONE
        : RowImporter.run(source, table, tenant, epochUnit, listener);
  }

  /** The parts of the imported schema that Varve records but does not enforce. */
  public List<String> warnings() {
    return now == null || outcome == Outcome.STALE ? List.of() : UnenforcedRules.in(now.schema());
  }

  private static int record(Catalog catalog, String table, List<PastStep> past) {
    try {
      return catalog.importPast(table, past).size();
    } catch (VarveException refusal) {
      if (refusal.code() != ErrorCode.INCOMPATIBLE_SCHEMA) {
        throw refusal;
      }
      // A migration's UPDATE or copy never runs on the catalog's rows, so they cannot follow it.
      String way =
          " Or give up its rows with `varve catalog drop`, which keeps its history, and import again.";
      VarveException told = new VarveException(refusal.code(), refusal.getMessage() + way, refusal);
      refusal.context().forEach(told::with);
      throw told;
    }
  }

  private static Outcome outcome(int added, @Nullable TableInfo now, List<String> policiesBefore) {
    if (now == null) {
      return Outcome.DROPPED;
    }
    return added == 0 && now.policies().equals(policiesBefore)
        ? Outcome.UNCHANGED
        : Outcome.IMPORTED;
  }
}
