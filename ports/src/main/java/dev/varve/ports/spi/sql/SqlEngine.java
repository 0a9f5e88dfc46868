package dev.varve.ports.spi.sql;

import java.util.Optional;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/** Opens databases of one dialect. Found through {@link ServiceLoader}. */
public interface SqlEngine {
  /** What a caller means to do with a database that exists already. */
  enum Access {
    /** Only read. Each call sees the newest state, and nothing is held between calls. */
    READ,
    /** Only read. Every call sees the same state, and other writers are not held up for long. */
    SNAPSHOT,
    /** Read and write, with no sandbox. A missing SQLite file is made. */
    WRITE
  }

  Dialect dialect();

  /**
   * Opens a user's own database.
   *
   * @param location a file's path for SQLite, a URL for PostgreSQL
   * @throws SqlDatabaseException if it cannot be reached, or is not a database
   */
  SqlDatabase open(String location, Access access);

  /**
   * Makes an empty database for SQL that is not trusted. Closing it removes it.
   *
   * @param server the URL of the PostgreSQL server to make it on, or null to start a temporary one
   *     from this machine's programs. SQLite needs none
   * @throws SqlDatabaseException if it cannot be made
   */
  SqlDatabase scratch(@Nullable String server, ScratchLimits limits);

  /** The engine on the class path that speaks this dialect. */
  static Optional<SqlEngine> find(Dialect dialect) {
    return ServiceLoader.load(SqlEngine.class, SqlEngine.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .filter(engine -> engine.dialect() == dialect)
        .findFirst();
  }
}
