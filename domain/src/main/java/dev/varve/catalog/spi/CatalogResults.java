package dev.varve.catalog.spi;

import dev.varve.catalog.Compatibility;
import dev.varve.catalog.Diff;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.TableInfo;
import dev.varve.error.VarveException;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Records that implement the catalog's public result interfaces. */
public final class CatalogResults {
  private CatalogResults() {}

  /** A {@link TableInfo}. */
  public record TableInfoValue(
      long generation, TableSchema schema, OptionalLong backfilledRows, List<String> policies)
      implements TableInfo {
    public TableInfoValue(long generation, TableSchema schema, OptionalLong backfilledRows) {
      this(generation, schema, backfilledRows, List.of());
    }
  }

  /** An {@link EnsureResult}. */
  public record EnsureResultValue(
      Outcome outcome, TableInfo table, List<SchemaChange> changes, List<String> warnings)
      implements EnsureResult {}

  /** A {@link HistoryEntry}. */
  public record HistoryEntryValue(
      long generation,
      Fingerprint fingerprint,
      String hash,
      Instant migratedAt,
      String migratedBy,
      @Nullable Instant authoredAt,
      @Nullable String authoredBy,
      @Nullable String note,
      OptionalLong rollbackOf,
      Optional<TableSchema> schema,
      List<String> warnings)
      implements HistoryEntry {}

  /** A {@link Diff}. */
  public record DiffValue(long from, long to, List<SchemaChange> changes) implements Diff {}

  /** A {@link Compatibility}. */
  public record CompatibilityResult(
      Status status, boolean canRead, boolean canWrite, List<String> reasons)
      implements Compatibility {}

  /** A {@link Fleet.Member}. */
  public record FleetMemberValue(
      String tenant, Optional<TableInfo> table, Optional<Instant> migratedAt)
      implements Fleet.Member {}

  /** A {@link Fleet.Outcome}. */
  public record FleetOutcomeValue(
      String tenant, Optional<EnsureResult> result, Optional<VarveException> failure)
      implements Fleet.Outcome {}

  /** A {@link Fleet.Cohort}. */
  public record FleetCohortValue(
      Optional<Fingerprint> fingerprint, OptionalLong version, long tenants, long backfilling)
      implements Fleet.Cohort {}

  /** A {@link Rollout}. */
  public record RolloutValue(
      String table,
      Fingerprint fingerprint,
      OptionalLong version,
      State state,
      Instant startedAt,
      String startedBy,
      int wave,
      List<Integer> waves,
      long tenants,
      Map<EnsureResult.Outcome, Long> outcomes,
      List<Failure> failures,
      boolean newTenants,
      int workers,
      Optional<Duration> timeLeft,
      List<String> warnings)
      implements Rollout {}

  /** A {@link Rollout.Failure}. */
  public record RolloutFailureValue(
      String cause, long tenants, List<String> examples, VarveException error)
      implements Rollout.Failure {}
}
