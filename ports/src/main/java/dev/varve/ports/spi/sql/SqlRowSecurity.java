package dev.varve.ports.spi.sql;

import java.util.List;

/**
 * The row-level security of a PostgreSQL table.
 *
 * @param forced whether the policies also apply to the table's owner
 * @param policies by name. They have no effect unless row-level security is enabled
 */
public record SqlRowSecurity(boolean enabled, boolean forced, List<SqlPolicy> policies) {
  public static final SqlRowSecurity NONE = new SqlRowSecurity(false, false, List.of());
}
