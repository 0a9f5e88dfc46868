package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Creates and drops roles that stand in for a project's own. A stand-in cannot log in, has no
 * privileges and belongs to no role. Roles are shared by a whole server, so a comment marks each
 * stand-in, and the last run that uses one drops it.
 */
final class StandInRoles {
  private static final String MARK = "Stands in for a role while Varve checks migrations";

  /** A role that someone has since given any power is no longer a stand-in. */
  private static final String STAND_INS =
      """
      SELECT rolname FROM pg_roles r
      WHERE shobj_description(oid, 'pg_authid') = ?
        AND NOT (rolcanlogin OR rolsuper OR rolcreaterole OR rolcreatedb OR rolreplication OR rolbypassrls)
        AND NOT EXISTS (SELECT FROM pg_auth_members WHERE member = r.oid)""";

  private StandInRoles() {}

  /** Returns whether the server has the role afterwards. */
  static boolean create(SqlDatabase admin, String name) {
    String role = SqlDatabase.quote(name);
    return exists(admin, name)
        || attempt(admin, "CREATE ROLE %s; COMMENT ON ROLE %s IS '%s'".formatted(role, role, MARK))
        || exists(admin, name);
  }

  /** Makes a user a member of a role, if that role is a stand-in. */
  static void join(SqlDatabase admin, String name, String user) {
    if (!admin.query(STAND_INS + " AND rolname = ?", MARK, name).isEmpty()) {
      attempt(admin, "GRANT " + SqlDatabase.quote(name) + " TO " + SqlDatabase.quote(user));
    }
  }

  /** PostgreSQL refuses to drop a role that another scratch database still refers to. */
  static void dropUnused(SqlDatabase admin) {
    for (List<@Nullable Object> row : admin.query(STAND_INS, MARK)) {
      String role = SqlDatabase.quote(String.valueOf(row.get(0)));
      attempt(admin, "SET lock_timeout = '1s'; DROP ROLE IF EXISTS " + role);
    }
  }

  private static boolean exists(SqlDatabase admin, String name) {
    return !admin.query("SELECT 1 FROM pg_roles WHERE rolname = ?::name", name).isEmpty();
  }

  private static boolean attempt(SqlDatabase admin, String statements) {
    try {
      admin.execute(statements);
      return true;
    } catch (SqlDatabaseException refused) {
      return false;
    }
  }
}
