package dev.varve.adapters.sqlite.internal.inspect;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.spi.sql.SqlEngine.Access;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteOpenMode;

/** Opens SQLite files, and scratch databases in memory. */
public final class SqliteEngine implements SqlEngine {
  private static final int BUSY_MILLIS = 10_000;

  @Override
  public Dialect dialect() {
    return Dialect.SQLITE;
  }

  @Override
  public SqlDatabase open(String location, Access access) {
    return open(location, access, 0);
  }

  /** The same, keeping this many statements prepared for a caller that repeats them. */
  public SqlDatabase open(String location, Access access, int keptStatements) {
    Path file = Path.of(location).toAbsolutePath();
    SqliteDatabase database =
        new SqliteDatabase(connect(uri(file, access), access), keptStatements);
    try {
      database.query("SELECT count(*) FROM sqlite_schema");
      return access == Access.SNAPSHOT ? openSnapshot(database, file) : database;
    } catch (SqlDatabaseException failure) {
      database.close();
      throw failure;
    }
  }

  @Override
  public SqlDatabase scratch(@Nullable String server, ScratchLimits limits) {
    return new SqliteScratchDatabase(connect(":memory:", Access.WRITE), limits);
  }

  /** A URI, so that a {@code ?} in a file's name is not taken for the driver's options. */
  private static String uri(Path file, Access access) {
    // A reader of a WAL database makes two files beside it, unless told that nobody can write.
    boolean immutable =
        access != Access.WRITE && !Files.exists(Path.of(file + "-wal")) && onReadOnlyMedium(file);
    return file.toUri() + (immutable ? "?immutable=1" : "");
  }

  private static boolean onReadOnlyMedium(Path file) {
    try {
      return Files.getFileStore(file).isReadOnly();
    } catch (IOException unknown) {
      return false;
    }
  }

  private static SQLiteConnection connect(String name, Access access) {
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(access != Access.WRITE);
    config.setOpenMode(SQLiteOpenMode.OPEN_URI);
    config.setBusyTimeout(BUSY_MILLIS);
    config.setGetGeneratedKeys(false);
    config.enableLoadExtension(false);
    try {
      return (SQLiteConnection) config.createConnection("jdbc:sqlite:" + name);
    } catch (SQLException e) {
      throw SqliteDatabase.failure(e);
    }
  }

  /** Outside WAL mode a long read would lock the file's writers out, so a copy is read instead. */
  private static SqlDatabase openSnapshot(SqliteDatabase live, Path file) {
    if ("wal".equals(live.query("PRAGMA journal_mode").get(0).get(0))) {
      live.execute("BEGIN");
      live.query("SELECT count(*) FROM sqlite_schema");
      return live;
    }
    // With no name, SQLite keeps a database in a temporary file that it removes itself.
    SqliteDatabase copy = new SqliteDatabase(connect("file:", Access.WRITE));
    try {
      copy.restoreFrom(file.toUri().toString());
      copy.execute("PRAGMA query_only = ON");
    } catch (SqlDatabaseException failure) {
      copy.close();
      throw failure;
    }
    live.close();
    return copy;
  }
}
