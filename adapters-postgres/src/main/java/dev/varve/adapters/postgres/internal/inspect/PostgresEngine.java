package dev.varve.adapters.postgres.internal.inspect;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import java.sql.SQLException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Connects to PostgreSQL databases, and makes scratch ones on a server. */
public final class PostgresEngine implements SqlEngine {
  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public SqlDatabase open(String location, Access access) {
    PostgresUrl url =
        parse(location).withDefaultTarget(access == Access.WRITE ? "primary" : "preferPrimary");
    PostgresDatabase database = connect(url, access);
    try {
      if (access == Access.WRITE) {
        database.requireOwnSession();
      } else if (access == Access.SNAPSHOT) {
        database.beginRead();
      }
      return database;
    } catch (SqlDatabaseException failure) {
      database.close();
      throw failure;
    }
  }

  @Override
  public SqlDatabase scratch(@Nullable String server, ScratchLimits limits) {
    return PostgresScratchDatabase.create(
        server == null
            ? ScratchDatabaseLease.takeLocal()
            : ScratchDatabaseLease.take(parse(server).withDefaultTarget("primary")),
        limits);
  }

  private static PostgresUrl parse(String url) {
    try {
      return PostgresUrl.parse(url);
    } catch (IllegalArgumentException e) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.REJECTED, String.valueOf(e.getMessage()), e);
    }
  }

  static PostgresDatabase connect(PostgresUrl url, Access access) {
    // A statement goes to the server as it is, and values come back in the server's own text.
    // None is prepared by name, since a pooler may run the next one in another server session.
    PostgresUrl plain =
        url.with(Map.of("preferQueryMode", "extendedForPrepared", "binaryTransfer", "false"))
            .withDefault("prepareThreshold", "0");
    try {
      return new PostgresDatabase(plain, access != Access.WRITE);
    } catch (SQLException e) {
      throw new SqlDatabaseException(
          SqlDatabaseException.Kind.UNAVAILABLE, PostgresDatabase.errorMessage(e), e);
    }
  }
}
