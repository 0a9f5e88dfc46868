package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Version;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A project's lint settings, from {@code varve.toml} or the defaults.
 *
 * @param written whether the project has a {@code varve.toml}
 * @param baseline the last migration that need not conform, by name or number
 * @param exempt tables that belong to no tenant, in lower case
 * @param internal tables whose ids never leave the database, in lower case
 * @param disabled ids of groups and rules
 * @param ignored SQL files in the folder that are not meant as migrations
 */
public record Contract(
    boolean written,
    Platform engine,
    @Nullable String baseline,
    String tenantColumn,
    String tenantType,
    Set<String> exempt,
    Set<String> internal,
    Set<String> disabled,
    Set<String> ignored) {
  public static final String FILE = "varve.toml";
  public static final Contract DEFAULT =
      new Contract(
          false,
          Platform.SQLITE,
          null,
          "tenant_id",
          "TEXT",
          Set.of(),
          Set.of(),
          Set.of(),
          Set.of());

  private static final Set<String> BOOKKEEPING =
      Set.of("_migrations", "d1_migrations", "sqlite_sequence", "_cf_kv");

  public Contract on(Platform other) {
    return new Contract(
        written, other, baseline, tenantColumn, tenantType, exempt, internal, disabled, ignored);
  }

  /** Whether no rule applies to a table, since a tool gave it its shape. */
  public static boolean isBookkeeping(Table table) {
    return BOOKKEEPING.contains(table.key());
  }

  /** Whether a table's rows belong to tenants. */
  public boolean isBusiness(Table table) {
    return !isBookkeeping(table)
        && !table.key().equals("tenants")
        && !exempt.contains(table.key())
        && !exempt.contains(Token.fold(table.name()));
  }

  /** The tenant column of a business table. */
  public Optional<Column> tenantOf(Table table) {
    return isBusiness(table) ? table.column(tenantColumn) : Optional.empty();
  }

  /** Whether a column has the type of the tenant column. */
  public boolean hasTenantType(Column column) {
    TypeKind wanted = TypeKind.of(tenantType);
    return wanted == TypeKind.OTHER
        ? Token.sameName(column.type(), tenantType)
        : column.kind().servesAs(wanted, engine.dialect());
  }

  /** Whether the settings or a comment mark a table as internal. */
  public boolean isInternal(Table table) {
    return internal.contains(table.key())
        || table
            .remarks(Part.TABLE)
            .map(Token::fold)
            .anyMatch(
                line ->
                    line.matches(
                        "(?:varve:)?internal(?:[ -](?:table|only)\\b.*|\\s*[:.,(—-].*)?|varve:internal\\b.*"));
  }

  /** How many of a folder's migrations, from the first, the baseline covers. */
  public int baselineSize(List<Migration> migrations) {
    if (baseline == null) {
      return 0;
    }
    Optional<Version> number = baseline.matches("\\d+") ? Version.of(baseline) : Optional.empty();
    for (int i = migrations.size(); i > 0; i--) {
      Migration migration = migrations.get(i - 1);
      if (migration.name().equals(baseline)
          || migration.label().equals(baseline)
          || (number.isPresent() && number.equals(Version.of(migration.label())))) {
        return i;
      }
    }
    throw Errors.invalid(
        "use the baseline " + Errors.quote(baseline),
        "the folder has no such migration",
        "Restore the file, or correct baseline in " + FILE);
  }
}
