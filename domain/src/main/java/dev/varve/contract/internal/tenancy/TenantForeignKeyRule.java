package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlForeignKey;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lint rule {@code tenant-foreign-key}: a foreign key between two tenant tables must pair their
 * tenant columns, or a row can refer to another tenant's row.
 */
public final class TenantForeignKeyRule extends IsolationRule {
  public TenantForeignKeyRule() {
    super(
        "tenant-foreign-key",
        LintSeverity.ERROR,
        "A row can refer to another tenant's row, and be deleted with it. Foreign keys ignore row-level security.",
        "Put the tenant column on both sides of the foreign key.");
  }

  @Override
  public List<TableViolation> check(
      TracedTable table, MigratedDatabase database, ContractSettings contract) {
    TracedColumn tenant = contract.tenantOf(table).orElse(null);
    List<TableViolation> violations = new ArrayList<>();
    for (SqlForeignKey key : table.facts().foreignKeys()) {
      TracedTable parent = database.schema().parentOf(key).orElse(null);
      if (tenant != null
          && parent != null
          && contract.tenantOf(parent).isPresent()
          && !staysInTenant(key, tenant, parent)) {
        violations.add(violation(key, tenant, parent));
      }
    }
    return violations;
  }

  private static boolean staysInTenant(SqlForeignKey key, TracedColumn tenant, TracedTable parent) {
    List<String> columns = folded(key.columns());
    // A key of the tenant column alone, or to it, names a tenant and not one of a tenant's rows.
    return columns.equals(List.of(tenant.key()))
        || folded(targets(key, parent)).equals(List.of(tenant.key()))
        || tenant.table().facts().foreignKeys().stream()
            .filter(
                other ->
                    SqlToken.sameName(other.parent(), key.parent())
                        && folded(other.columns()).containsAll(columns))
            .anyMatch(other -> pairs(other, tenant.key(), parent));
  }

  private static boolean pairs(SqlForeignKey key, String tenant, TracedTable parent) {
    int position = folded(key.columns()).indexOf(tenant);
    return position >= 0 && position == folded(targets(key, parent)).indexOf(tenant);
  }

  private static List<String> targets(SqlForeignKey key, TracedTable parent) {
    return key.parentColumns().isEmpty() ? parent.facts().primaryKey() : key.parentColumns();
  }

  private static List<String> folded(List<String> names) {
    return names.stream().map(SqlToken::fold).toList();
  }

  private static TableViolation violation(
      SqlForeignKey key, TracedColumn tenant, TracedTable parent) {
    String message =
        "The foreign key ("
            + String.join(", ", key.columns())
            + ") of "
            + tenant.table().name()
            + " can point at another tenant's row of "
            + parent.name()
            + ".";
    String fix =
        "Use FOREIGN KEY (%s) REFERENCES %s (%s), with a unique key on those columns of %2$s."
            .formatted(
                ledBy(tenant, key.columns()), parent.name(), ledBy(tenant, targets(key, parent)));
    return new TableViolation(TablePart.foreignKey(key), folded(key.columns()), message, fix);
  }

  private static String ledBy(TracedColumn tenant, List<String> columns) {
    return Stream.concat(
            Stream.of(tenant.name()),
            columns.stream().filter(name -> !SqlToken.sameName(name, tenant.name())))
        .collect(Collectors.joining(", "));
  }
}
