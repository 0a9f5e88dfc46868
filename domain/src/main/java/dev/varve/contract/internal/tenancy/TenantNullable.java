package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Token;
import dev.varve.tenancy.internal.TenantNames;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code tenant-nullable}: a nullable tenant column marked as transitional must become
 * NOT NULL in the next migration that touches its table.
 */
public final class TenantNullable extends TableRule {
  private static final Pattern MARK = Pattern.compile("(?i)(?<!not )\\btransitional\\b");

  public TenantNullable() {
    super(
        "tenant-nullable",
        Group.TENANCY,
        Severity.ERROR,
        "A tenant column that may be null for now tends to stay so, and its rows belong to nobody.",
        "Backfill the rows that have no tenant with '"
            + TenantNames.ORPHANS
            + "', then make the column NOT NULL.");
  }

  /** Where a column that may be null was first declared transitional. */
  static Optional<Place> declaredTransitional(Column column) {
    return column.places().stream()
        .filter(place -> !column.facts().notNull() && isMarked(column, place))
        .findFirst();
  }

  private static boolean isMarked(Column column, Place place) {
    return Stream.concat(
            Place.prose(place.comments()),
            Place.prose(place.header()).filter(line -> Token.fold(line).contains(column.key())))
        .anyMatch(line -> MARK.matcher(line).find());
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Column tenant = contract.tenantOf(edit.table()).orElse(null);
    Place since = tenant == null ? null : declaredTransitional(tenant).orElse(null);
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
    return List.of(Fault.of(tenant, message, fix));
  }
}
