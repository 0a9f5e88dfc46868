package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.ports.spi.sql.SqlRowSecurity;
import java.util.Set;

/** Recognises tables and projects that rely on PostgreSQL's row-level security. */
public final class RowSecurityUse {
  /** The rules that row-level security makes needless, since it filters every query by tenant. */
  public static final Set<String> REPLACED_RULES = Set.of("tenant-key", "tenant-index");

  private RowSecurityUse() {}

  /** Whether a table has row-level security enabled, or has a policy that expects it. */
  public static boolean isOn(TracedTable table) {
    SqlRowSecurity security = table.facts().rowSecurity();
    return security.enabled() || !security.policies().isEmpty();
  }
}
