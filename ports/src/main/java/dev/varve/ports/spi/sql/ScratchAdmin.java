package dev.varve.ports.spi.sql;

import org.jspecify.annotations.Nullable;

/**
 * Creates the roles and extensions that SQL on a PostgreSQL scratch database needs, but has no
 * privilege to create. No method gives that SQL any access beyond its own database.
 */
public interface ScratchAdmin {
  /**
   * Creates a role that cannot log in and has no privileges, unless the server has one of this
   * name. The role is dropped when no scratch database uses it any more.
   *
   * @return whether the server now has the role
   */
  boolean createRole(String name);

  /**
   * Makes the scratch database's user a member of a role that {@link #createRole} created, so that
   * the role's policies apply to that user. Does nothing for any other role.
   */
  void joinRole(String name);

  /**
   * Installs an extension that needs a superuser, if it is known to reach no file, network or other
   * database. The installation is part of the open transaction.
   *
   * @param schema where to install it; null for the session's current schema
   * @return whether it was installed
   */
  boolean createExtension(String name, @Nullable String schema);
}
