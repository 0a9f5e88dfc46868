package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.internal.sql.Caps;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlEngine.Access;
import dev.varve.ports.internal.sql.SqlFailure;
import java.util.Map;
import java.util.UUID;

/** Creates a temporary PostgreSQL database and the role that owns it, under one random name. Both are dropped on close, or when the JVM exits. */
final class Lease implements AutoCloseable {
  private final PostgresUrl server;
  private final String name = "varve_scratch_" + randomHex().substring(0, 16);
  private final String password = randomHex();
  private final Thread atExit = new Thread(this::remove);

  private Lease(PostgresUrl server) {
    this.server = server;
  }

  static Lease take(PostgresUrl server) {
    Lease lease = new Lease(server);
    try (PostgresDatabase admin = PostgresEngine.connect(server, Access.WRITE)) {
      admin.requireOwnSession();
      admin.execute("CREATE ROLE " + lease.name + " LOGIN PASSWORD '" + lease.password + "'");
      Runtime.getRuntime().addShutdownHook(lease.atExit);
      try {
        // A user who is no superuser must be a member of the role to give it a database.
        admin.execute("GRANT " + lease.name + " TO CURRENT_USER");
        admin.execute("CREATE DATABASE " + lease.name + " OWNER " + lease.name);
      } catch (SqlFailure failure) {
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
  PostgresDatabase connect(Caps caps) {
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
                    Long.toString(caps.memoryBytes()))),
        Access.WRITE);
  }

  /** FORCE also ends a statement that is still running. */
  private synchronized void remove() {
    try (SqlDatabase admin = PostgresEngine.connect(server, Access.WRITE)) {
      admin.execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
      admin.execute("DROP ROLE IF EXISTS " + name);
    } catch (SqlFailure failure) {
      String why = "the database or role " + name + " is left behind: " + failure.getMessage();
      throw new SqlFailure(SqlFailure.Kind.UNAVAILABLE, why, failure);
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
