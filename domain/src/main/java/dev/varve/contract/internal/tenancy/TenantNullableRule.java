package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.storage.spi.TenantNames;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code tenant-nullable}: a nullable tenant column marked as transitional must become
 * NOT NULL in the next migration that touches its table.
 */
public final class TenantNullableRule extends TableRule {
  private static final Pattern MARK = Pattern.compile("(?i)(?<!not )\\btransitional\\b");

  public TenantNullableRule() {
    super(
        "tenant-nullable",
        RuleGroup.TENANCY,
        LintSeverity.ERROR,
        "A tenant column that may be null for now tends to stay so, and its rows belong to nobody.",
        "Backfill the rows that have no tenant with '"
            + TenantNames.ORPHANS
            + "', then make the column NOT NULL.");
  }

  /** Where a column that may be null was first declared transitional. */
  static Optional<SourceLocation> declaredTransitional(TracedColumn column) {
    return column.places().stream()
        .filter(location -> !column.facts().notNull() && isMarked(column, location))
        .findFirst();
  }

  private static boolean isMarked(TracedColumn column, SourceLocation location) {
    return Stream.concat(
            SourceLocation.prose(location.comments()),
            SourceLocation.prose(location.header())
                .filter(line -> SqlToken.fold(line).contains(column.key())))
        .anyMatch(line -> MARK.matcher(line).find());
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedColumn tenant = contract.tenantOf(edit.table()).orElse(null);
    SourceLocation since = tenant == null ? null : declaredTransitional(tenant).orElse(null);
    if (tenant == null || since == null || since.file().equals(edit.touches().get(0).file())) {
      return List.of();
    }
    String message =
        "Column "
            + tenant
            + " was declared transitional in "
            + since.file()
            + ", and this migration touches the table but leaves it nullable.";
    String fix =
        "UPDATE %1$s SET %2$s = '%3$s' WHERE %2$s IS NULL, then make the column NOT NULL."
            .formatted(edit.table().name(), tenant.name(), TenantNames.ORPHANS);
    return List.of(TableViolation.of(tenant, message, fix));
  }
}
