package dev.varve.adapters.postgres.internal.inspect;

import static java.util.Objects.requireNonNull;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.internal.sql.Caps;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlEngine;
import dev.varve.ports.internal.sql.SqlEngine.Access;
import dev.varve.ports.internal.sql.SqlFailure;
import java.sql.SQLException;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Connects to PostgreSQL databases, and makes scratch ones on a server. */
public final class PostgresEngine implements SqlEngine {
  @Override
  public Dialect dialect() {
    return Dialect.POSTGRESQL;
  }

  @Override
  public SqlDatabase open(String location, Access access) {
    PostgresDatabase database = connect(parse(location), Map.of());
    try {
      if (access != Access.WRITE) {
        database.execute("SET default_transaction_read_only = on; SET lock_timeout = '10s'");
      }
      if (access == Access.SNAPSHOT) {
        database.execute("BEGIN ISOLATION LEVEL REPEATABLE READ");
      }
      return database;
    } catch (SqlFailure failure) {
      database.close();
      throw failure;
    }
  }

  @Override
  public SqlDatabase scratch(@Nullable String server, Caps caps) {
    if (server == null) {
      throw new SqlFailure(SqlFailure.Kind.REJECTED, "PostgreSQL needs a server to run on", null);
    }
    return ScratchDatabase.create(parse(server), caps);
  }

  private static PostgresUrl parse(String url) {
    try {
      return PostgresUrl.parse(url);
    } catch (IllegalArgumentException e) {
      throw new SqlFailure(SqlFailure.Kind.REJECTED, String.valueOf(e.getMessage()), e);
    }
  }

  /** Connects, with {@code settings} in place of the URL's own. */
  static PostgresDatabase connect(PostgresUrl url, Map<String, String> settings) {
    Properties properties = url.properties();
    // A statement goes to the server as it is, and values come back in the server's own text.
    properties.putAll(Map.of("preferQueryMode", "extendedForPrepared", "binaryTransfer", "false"));
    properties.putAll(settings);
    try {
      PostgresDatabase database =
          new PostgresDatabase(
              requireNonNull(new org.postgresql.Driver().connect(url.jdbcUrl(), properties)));
      // The driver would pass on this machine's zone.
      database.execute("SET TimeZone = 'UTC'");
      return database;
    } catch (SQLException e) {
      throw new SqlFailure(SqlFailure.Kind.UNAVAILABLE, PostgresDatabase.words(e), e);
    }
  }
}
