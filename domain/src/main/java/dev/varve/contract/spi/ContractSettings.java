package dev.varve.contract.spi;

import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.internal.MigrationVersion;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.migrations.spi.RunSettings;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A project's lint settings, from {@code varve.toml} or the defaults.
 *
 * @param written whether the project has a {@code varve.toml}
 * @param tool the migration tool's name, or null to detect it
 * @param baseline the last migration that need not conform, by name or number
 * @param exempt tables that belong to no tenant, in lower case
 * @param internal tables whose ids never leave the database, in lower case
 * @param disabled ids of groups and rules
 * @param ignored SQL files in the folder that are not meant as migrations
 * @param run what the migrations need in order to run on a scratch database
 */
public record ContractSettings(
    boolean written,
    TargetEngine engine,
    @Nullable String tool,
    @Nullable String baseline,
    String tenantColumn,
    String tenantType,
    Set<String> exempt,
    Set<String> internal,
    Set<String> disabled,
    Set<String> ignored,
    RunSettings run) {
  public static final String FILE = "varve.toml";
  public static final ContractSettings DEFAULT =
      new ContractSettings(
          false,
          TargetEngine.SQLITE,
          null,
          null,
          "tenant_id",
          "TEXT",
          Set.of(),
          Set.of(),
          Set.of(),
          Set.of(),
          RunSettings.NONE);

  private static final Set<String> BOOKKEEPING =
      Set.of("_migrations", "d1_migrations", "sqlite_sequence", "_cf_kv");

  /** A table's or an engine's name as the settings hold it, with ASCII letters in lower case. */
  public static String fold(String name) {
    return SqlToken.fold(name);
  }

  public ContractSettings on(TargetEngine other) {
    return new ContractSettings(
        written,
        other,
        tool,
        baseline,
        tenantColumn,
        tenantType,
        exempt,
        internal,
        disabled,
        ignored,
        run);
  }

  public ContractSettings withTool(String other) {
    return new ContractSettings(
        written,
        engine,
        other,
        baseline,
        tenantColumn,
        tenantType,
        exempt,
        internal,
        disabled,
        ignored,
        run);
  }

  public ContractSettings withRun(RunSettings other) {
    return new ContractSettings(
        written,
        engine,
        tool,
        baseline,
        tenantColumn,
        tenantType,
        exempt,
        internal,
        disabled,
        ignored,
        other);
  }

  /** The settings for one file alone, such as a schema dump, which has no history, name or lock. */
  public ContractSettings onlyFor(MigrationFile script) {
    Set<String> off = new HashSet<>(disabled);
    off.addAll(List.of("file-name", "sequence-gap", "lock-missing"));
    return new ContractSettings(
        written,
        engine,
        null,
        null,
        tenantColumn,
        tenantType,
        exempt,
        internal,
        off,
        ignored,
        run.onlyFor(script));
  }

  /** The engine to use where the user has named none: PostgreSQL if the SQL plainly needs it. */
  public TargetEngine detectEngine(MigrationFolder folder) {
    return run.needsPostgres() || folder.with(run).postgresEvidence().isPresent()
        ? TargetEngine.POSTGRESQL
        : engine;
  }

  /** Whether no rule applies to a table, since a tool gave it its shape. */
  public static boolean isBookkeeping(TracedTable table) {
    return BOOKKEEPING.contains(table.key());
  }

  /** Whether a table's rows belong to tenants. */
  public boolean isBusiness(TracedTable table) {
    return !isBookkeeping(table)
        && !table.key().equals("tenants")
        && !exempt.contains(table.key())
        && !exempt.contains(SqlToken.fold(table.name()));
  }

  /** The tenant column of a business table. */
  public Optional<TracedColumn> tenantOf(TracedTable table) {
    return isBusiness(table) ? table.column(tenantColumn) : Optional.empty();
  }

  /** Whether a column has the type of the tenant column. */
  public boolean hasTenantType(TracedColumn column) {
    TypeKind wanted = TypeKind.of(tenantType);
    return wanted == TypeKind.OTHER
        ? SqlToken.sameName(column.type(), tenantType)
        : column.kind().servesAs(wanted, engine.dialect());
  }

  /** Whether the settings or a comment mark a table as internal. */
  public boolean isInternal(TracedTable table) {
    return internal.contains(table.key())
        || table
            .remarks(TablePart.TABLE)
            .map(SqlToken::fold)
            .anyMatch(
                line ->
                    line.matches(
                        "(?:varve:)?internal(?:[ -](?:table|only)\\b.*|\\s*[:.,(—-].*)?|varve:internal\\b.*"));
  }

  /** How many of a folder's migrations, from the first, the baseline covers. */
  public int baselineSize(List<MigrationFile> migrations) {
    return coveredBy(baseline, migrations)
        .orElseThrow(
            () ->
                Errors.invalid(
                    "use the baseline " + Errors.quote(String.valueOf(baseline)),
                    "the folder has no such migration",
                    "Restore the file, or correct baseline in " + FILE));
  }

  /** The same for any baseline. Empty if it names none of the migrations. */
  public static OptionalInt coveredBy(@Nullable String baseline, List<MigrationFile> migrations) {
    if (baseline == null) {
      return OptionalInt.of(0);
    }
    Optional<MigrationVersion> number =
        baseline.matches("\\d+") ? MigrationVersion.of(baseline) : Optional.empty();
    for (int i = migrations.size(); i > 0; i--) {
      MigrationFile migration = migrations.get(i - 1);
      if (migration.name().equals(baseline)
          || migration.label().equals(baseline)
          || (number.isPresent() && number.equals(MigrationVersion.of(migration.label())))) {
        return OptionalInt.of(i);
      }
    }
    return OptionalInt.empty();
  }
}
