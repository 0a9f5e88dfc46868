package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Creates a temporary PostgreSQL database and the role that owns it, under one random name. Both
 * are dropped on close, or when the JVM exits.
 */
final class ScratchDatabaseLease implements AutoCloseable {
  private final PostgresUrl server;
  private final @Nullable ThrowawayServer throwaway;
  private final String name = "varve_scratch_" + randomHex().substring(0, 16);
  private final String password = randomHex();
  private final Thread atExit = new Thread(this::remove);
  private @Nullable SqlDatabase admin;

  private ScratchDatabaseLease(PostgresUrl server, @Nullable ThrowawayServer throwaway) {
    this.server = server;
    this.throwaway = throwaway;
  }

  /** Creates the database on the user's server. */
  static ScratchDatabaseLease take(PostgresUrl server) {
    return new ScratchDatabaseLease(server, null).create();
  }

  /** Creates the database on a temporary server. */
  static ScratchDatabaseLease takeLocal() {
    ThrowawayServer server = ThrowawayServer.acquire();
    try {
      return new ScratchDatabaseLease(server.url(), server).create();
    } catch (SqlDatabaseException failure) {
      server.close();
      throw failure;
    }
  }

  private ScratchDatabaseLease create() {
    try (PostgresDatabase creator = PostgresEngine.connect(server, Access.WRITE)) {
      creator.requireOwnSession();
      creator.execute("CREATE ROLE " + name + " LOGIN PASSWORD '" + password + "'");
      try {
        // A temporary server removes itself when the JVM exits.
        if (throwaway == null) {
          Runtime.getRuntime().addShutdownHook(atExit);
        }
        // A user who is no superuser must be a member of the role to give it a database.
        creator.execute("GRANT " + name + " TO CURRENT_USER");
        creator.execute("CREATE DATABASE " + name + " OWNER " + name);
      } catch (SqlDatabaseException failure) {
        release();
        throw failure;
      }
    }
    return this;
  }

  private static String randomHex() {
    return UUID.randomUUID().toString().replace("-", "");
  }

  /** The name of both the database and the role. */
  String name() {
    return name;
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

  /** The connection of the server's user to its own database. It stays open until the end. */
  SqlDatabase admin() {
    if (admin == null) {
      admin = PostgresEngine.connect(server, Access.WRITE);
    }
    return admin;
  }

  /**
   * Connects the server's user to the scratch database. The options override any default that
   * untrusted SQL has set with {@code ALTER DATABASE}.
   */
  SqlDatabase connectAsAdmin() {
    String options =
        "-c search_path=pg_catalog -c role=none -c standard_conforming_strings=on -c lock_timeout=10s";
    return PostgresEngine.connect(
        server.withDatabase(name).with(Map.of("options", options)), Access.WRITE);
  }

  /** FORCE also ends a statement that is still running. */
  private synchronized void remove() {
    try (SqlDatabase remover = PostgresEngine.connect(server, Access.WRITE)) {
      remover.execute("DROP DATABASE IF EXISTS " + name + " WITH (FORCE)");
      remover.execute("DROP ROLE IF EXISTS " + name);
      StandInRoles.dropUnused(remover);
    } catch (SqlDatabaseException failure) {
      String why = "the database or role " + name + " is left behind: " + failure.getMessage();
      throw new SqlDatabaseException(SqlDatabaseException.Kind.UNAVAILABLE, why, failure);
    }
  }

  private void release() {
    try {
      Runtime.getRuntime().removeShutdownHook(atExit);
    } catch (IllegalStateException exiting) {
      return;
    }
    remove();
  }

  @Override
  public void close() {
    SqlDatabase opened = admin;
    try (throwaway;
        opened) {
      release();
    }
  }
}
