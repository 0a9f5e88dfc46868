package dev.varve.adapters.postgres;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;

/** Opens PostgreSQL stores, from {@code postgresql://}, {@code postgres://} and {@code jdbc:postgresql:} URLs. */
public final class PostgresStoreProvider implements StoreProvider {
  private static final int OLDEST_VERSION = 14;

  @Override
  public Set<String> schemes() {
    return Set.of("postgresql", "postgres");
  }

  @Override
  public Store open(StoreUrl url) {
    Settings settings = Settings.of(url);
    Failures failures = new Failures(settings.server());
    try (Connection connection = new Connector(settings.server()).getConnection()) {
      int version = connection.getMetaData().getDatabaseMajorVersion();
      if (version < OLDEST_VERSION) {
        throw failures.unavailable(
            "it runs version " + version + ". Upgrade it to " + OLDEST_VERSION + " or later", null);
      }
      new Tables(url.prefix(), connection, failures).create();
    } catch (SQLException e) {
      throw failures.atConnect(e);
    }
    return new PostgresStore(new ConnectionPool(settings), url.prefix(), failures);
  }

  @Override
  public void destroy(StoreUrl url) {
    Settings settings = Settings.of(url);
    Failures failures = new Failures(settings.server());
    try (Connection connection = new Connector(settings.server()).getConnection()) {
      new Tables(url.prefix(), connection, failures).drop();
    } catch (SQLException e) {
      throw failures.atConnect(e);
    }
  }
}
