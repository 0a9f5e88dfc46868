package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.ports.spi.sql.ScratchAdmin;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Creates roles and extensions for one scratch database, as the user who made that database. */
final class PostgresScratchAdmin implements ScratchAdmin {
  /** Untrusted SQL chooses the names, so it must not be able to fill the server with roles. */
  private static final int MOST_ROLES = 200;

  /** These need a superuser, but only add types, functions or index methods. */
  private static final List<String> SAFE_EXTENSIONS =
      List.of(
          "autoinc",
          "bloom",
          "hypopg",
          "insert_username",
          "intagg",
          "moddatetime",
          "pg_stat_statements",
          "pg_uuidv7",
          "postgis",
          "vector");

  /**
   * An extension's script runs as a superuser, and looks names up in its target schema, where
   * untrusted SQL may have planted functions. So the script runs in a schema that the SQL cannot
   * write to, and the extension is moved afterwards. One that cannot move needs an empty schema.
   */
  private static final String INSTALLER =
      """
      CREATE SCHEMA %1$s;
      GRANT USAGE ON SCHEMA %1$s TO PUBLIC;
      CREATE FUNCTION %1$s.install(wanted text, target text) RETURNS boolean
      LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
      BEGIN
        IF wanted IS NULL OR wanted NOT IN (%2$s) OR target ~ '^pg_' THEN
          RETURN false;
        ELSIF EXISTS (SELECT FROM pg_available_extensions e JOIN pg_available_extension_versions v
            ON (v.name, v.version) = (e.name, e.default_version) WHERE e.name = wanted AND v.relocatable) THEN
          EXECUTE format('CREATE EXTENSION %%I SCHEMA %1$s', wanted);
          EXECUTE format('ALTER EXTENSION %%I SET SCHEMA %%I', wanted, target);
        ELSIF EXISTS (SELECT FROM pg_depend d JOIN pg_namespace n ON n.oid = d.refobjid
            WHERE d.refclassid = 'pg_namespace'::regclass AND n.nspname = target
              AND d.classid <> 'pg_extension'::regclass AND NOT EXISTS (SELECT FROM pg_depend m
                WHERE (m.classid, m.objid, m.deptype) = (d.classid, d.objid, 'e'))) THEN
          RETURN false;
        ELSE
          EXECUTE format('CREATE EXTENSION %%I SCHEMA %%I', wanted, target);
        END IF;
        RETURN true;
      EXCEPTION WHEN insufficient_privilege THEN
        RETURN false;
      END $$""";

  private final ScratchDatabaseLease lease;
  private final SqlDatabase scratch;
  private final Set<String> roles = new HashSet<>();
  private boolean hasInstaller;

  PostgresScratchAdmin(ScratchDatabaseLease lease, SqlDatabase scratch) {
    this.lease = lease;
    this.scratch = scratch;
  }

  @Override
  public boolean createRole(String name) {
    roles.add(name);
    boolean exists = roles.size() <= MOST_ROLES && StandInRoles.create(lease.admin(), name);
    refreshCaches();
    return exists;
  }

  @Override
  public void joinRole(String name) {
    StandInRoles.join(lease.admin(), name, lease.name());
    refreshCaches();
  }

  /** Inside a transaction, a session remembers that a role is missing. Any DROP makes it look. */
  private void refreshCaches() {
    scratch.execute("DROP TABLE IF EXISTS pg_catalog." + lease.name());
  }

  /** A schema with the very name of the user would be first on that user's search path. */
  private String installerSchema() {
    return lease.name() + "_admin";
  }

  @Override
  public boolean createExtension(String name, @Nullable String schema) {
    if (!SAFE_EXTENSIONS.contains(name)) {
      return false;
    }
    if (!hasInstaller) {
      String safe = SAFE_EXTENSIONS.stream().collect(Collectors.joining("', '", "'", "'"));
      try (SqlDatabase admin = lease.connectAsAdmin()) {
        admin.execute(INSTALLER.formatted(installerSchema(), safe));
      }
      hasInstaller = true;
    }
    String call =
        "SELECT " + installerSchema() + ".install(?, coalesce(?, current_schema(), 'public'))";
    return scratch.query(call, name, schema).equals(List.of(List.of(true)));
  }
}
