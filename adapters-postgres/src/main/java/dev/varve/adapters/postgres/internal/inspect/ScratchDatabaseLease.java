package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import java.util.Map;
import java.util.UUID;

/**
 * Creates a temporary PostgreSQL database and the role that owns it, under one random name. Both
 * are dropped on close, or when the JVM exits.
 */
final class ScratchDatabaseLease implements AutoCloseable {
  private final PostgresUrl server;
  private final String name = "varve_scratch_" + randomHex().substring(0, 16);
  private final String password = randomHex();
  private final Thread atExit = new Thread(this::remove);

  private ScratchDatabaseLease(PostgresUrl server) {
    this.server = server;
  }

  static ScratchDatabaseLease take(PostgresUrl server) {
    ScratchDatabaseLease lease = new ScratchDatabaseLease(server);
    try (PostgresDatabase admin = PostgresEngine.connect(server, Access.WRITE)) {
      admin.requireOwnSession();
      admin.execute("CREATE ROLE " + lease.name + " LOGIN PASSWORD '" + lease.password + "'");
      Runtime.getRuntime().addShutdownHook(lease.atExit);
      try {
        // A user who is no superuser must be a member of the role to give it a database.
        admin.execute("GRANT " + lease.name + " TO CURRENT_USER");
        admin.execute("CREATE DATABASE " + lease.name + " OWNER " + lease.name);
      } catch (SqlDatabaseException failure) {
        lease.close();
        throw failure;
      }
    }
    return lease;
  }

  private static String randomHex() {
    return UUID.randomUUID().toString().replace("-", "");
  }

  /** Logs in as the role. Unlike {@code SET ROLE}, that cannot be undone by a statement. */
  PostgresDatabase connect(ScratchLimits limits) {
    return PostgresEngine.connect(
        server
            .withDatabase(name)
            .with(
                Map.of(
                    "user",
                    name,
                    "password",
                    password,
                    "options",
                    "-c client_min_messages=error",
                    "maxResultBuffer",
                    Long.toString(limits.memoryBytes()))),
        Access.WRITE);
  }

  /** FORCE also ends a statement that is still running. */
  private synchronized void remove() {
    try (SqlDatabase admin = PostgresEngine.connect(server, Access.WRITE)) {
      admin.execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
      admin.execute("DROP ROLE IF EXISTS " + name);
    } catch (SqlDatabaseException failure) {
      String why = "the database or role " + name + " is left behind: " + failure.getMessage();
      throw new SqlDatabaseException(SqlDatabaseException.Kind.UNAVAILABLE, why, failure);
    }
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      return;
    }
    remove();
  }
}
