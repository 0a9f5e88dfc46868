package dev.varve.adapters.postgres;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.store.StoreUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a store connects: its server, the size of its pool, and what each session is set to. */
record Settings(PostgresUrl server, int poolSize) {
  private static final int DEFAULT_POOL_SIZE = 16;
  private static final Pattern POOL_SIZE = Pattern.compile("(?<=[?&])pool_size=([^&]*)");

  // Each timeout is longer than the one before: a dead client loses its locks before a waiter
  // gives up, and the server answers before the socket gives up on it.
  private static final String TIMEOUTS =
      """
      SET idle_in_transaction_session_timeout = '10s';
      SET tcp_keepalives_idle = 4; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;
      SET tcp_user_timeout = '10s';
      SET lock_timeout = '15s';
      SET statement_timeout = '20s';
      """;
  private static final String SOCKET_TIMEOUT_SECONDS = "25";

  // Every statement is a walk of a primary key, whatever the statistics of a young table say.
  private static final String PLANS =
      """
      SET enable_seqscan = off; SET enable_bitmapscan = off; SET jit = off;
      SET max_parallel_workers_per_gather = 0; SET plan_cache_mode = force_generic_plan;
      """;

  private static final String DURABILITY =
      """
      SELECT set_config('synchronous_commit', 'on', false)
      WHERE current_setting('synchronous_commit') = 'off'
      """;

  static Settings of(StoreUrl url) {
    Matcher size = POOL_SIZE.matcher(url.location());
    int poolSize = DEFAULT_POOL_SIZE;
    if (size.find()) {
      if (!size.group(1).matches("[1-9]\\d{0,3}")) {
        throw new IllegalArgumentException("its pool_size is not a number from 1 to 9999");
      }
      poolSize = Integer.parseInt(size.group(1));
    }
    String scheme = url.unredacted().regionMatches(true, 0, "jdbc:", 0, 5) ? "jdbc:" : "";
    PostgresUrl server =
        PostgresUrl.parse(scheme + url.scheme() + ":" + size.replaceAll(""))
            .withDefault("socketTimeout", SOCKET_TIMEOUT_SECONDS)
            .withDefault("prepareThreshold", "1");
    return new Settings(server, poolSize);
  }

  /** A connection outside the pool, whose failure comes at once and in the server's words. */
  Connection connect() throws SQLException {
    Connection connection = server.connect();
    try (Statement statement = connection.createStatement()) {
      statement.execute(TIMEOUTS + DURABILITY);
      return connection;
    } catch (SQLException e) {
      connection.close();
      throw e;
    }
  }

  HikariDataSource newPool() {
    HikariConfig config = new HikariConfig();
    config.setPoolName("varve-postgres");
    config.setDriverClassName(org.postgresql.Driver.class.getName());
    config.setJdbcUrl(server.jdbcUrl());
    config.setDataSourceProperties(server.properties());
    config.setConnectionInitSql(TIMEOUTS + PLANS + DURABILITY);
    config.setMaximumPoolSize(poolSize);
    config.setMinimumIdle(1);
    config.setConnectionTimeout(5_000);
    config.setValidationTimeout(2_000);
    config.setInitializationFailTimeout(-1);
    return new HikariDataSource(config);
  }
}
