package dev.varve.adapters.postgres;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;

/**
 * Opens PostgreSQL stores, from {@code postgresql://}, {@code postgres://} and {@code
 * jdbc:postgresql:} URLs.
 */
public final class PostgresStoreProvider implements StoreProvider {
  private static final int OLDEST_VERSION = 14;

  @Override
  public Set<String> schemes() {
    return Set.of("postgresql", "postgres");
  }

  @Override
  public Store open(StoreUrl url) {
    PostgresStoreSettings settings = PostgresStoreSettings.of(url);
    PostgresErrors errors = new PostgresErrors(settings.server());
    try (Connection connection = new PostgresDataSource(settings.server()).getConnection()) {
      int version = connection.getMetaData().getDatabaseMajorVersion();
      if (version < OLDEST_VERSION) {
        throw errors.unavailable(
            "it runs version " + version + ". Upgrade it to " + OLDEST_VERSION + " or later", null);
      }
      new PostgresStoreTables(url.prefix(), connection, errors).create();
    } catch (SQLException e) {
      throw errors.atConnect(e);
    }
    return new PostgresStore(new PostgresConnectionPool(settings), url.prefix(), errors);
  }

  @Override
  public void destroy(StoreUrl url) {
    PostgresStoreSettings settings = PostgresStoreSettings.of(url);
    PostgresErrors errors = new PostgresErrors(settings.server());
    try (Connection connection = new PostgresDataSource(settings.server()).getConnection()) {
      new PostgresStoreTables(url.prefix(), connection, errors).drop();
    } catch (SQLException e) {
      throw errors.atConnect(e);
    }
  }
}
