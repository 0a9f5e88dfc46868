package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import java.util.Optional;
import java.util.Set;

/** Lint rule {@code id-type}: a column named {@code id} or {@code *_id} must be TEXT. */
public final class IdTypeRule extends ColumnRule {
  public IdTypeRule() {
    super(
        "id-type",
        LintSeverity.ERROR,
        "A number as an id can be guessed, and collides when tenants move between databases.",
        "Declare it TEXT, and store a UUIDv5, ULID, DID or SHA-256.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of(
        "audit-columns", "audit-forbidden", "autoincrement", "tenant-column", "region-key");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    boolean allowed =
        !column.endsWith("id")
            || column.kind() == TypeKind.TEXT
            || (SqlToken.sameName(column.name(), contract.tenantColumn())
                && contract.hasTenantType(column))
            || (column.table().facts().primaryKey().contains(column.name())
                && contract.isInternal(column.table()));
    return allowed
        ? Optional.empty()
        : fault(column, "is an identifier, but is " + column.type(), fix());
  }
}
