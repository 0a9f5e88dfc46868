package dev.varve.adapters.sqlite.internal.node;

import dev.varve.adapters.sqlite.spi.SqliteNodeFile;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Notices writes to a SQLite file, and its replacement. It never opens the file, since closing a
 * second descriptor would release SQLite's locks.
 */
public final class FileChangeWatcher {
  private final SqlDatabase database;
  private final Path path;
  private final @Nullable Object fileKey;
  private @Nullable Object modified;
  private long dataVersion;
  private long stamp;

  public FileChangeWatcher(SqlDatabase database, Path path) {
    this.database = database;
    this.path = path;
    fileKey = attributes().map(BasicFileAttributes::fileKey).orElse(null);
  }

  public boolean wasReplaced() {
    return attributes()
        .map(now -> !Objects.equals(now.fileKey(), fileKey))
        .orElse(Files.notExists(path));
  }

  /** SQLite's data version leaves out this connection's own commits. */
  public void wrote() {
    stamp++;
  }

  public long stamp() {
    Object time = attributes().map(BasicFileAttributes::lastModifiedTime).orElse(null);
    if (!Objects.equals(time, modified)) {
      // A program other than SQLite may have written, which the page cache would hide.
      database.execute("PRAGMA shrink_memory");
      modified = time;
      stamp++;
    }
    long version = SqliteNodeFile.number(database, "PRAGMA main.data_version");
    stamp += version == dataVersion ? 0 : 1;
    dataVersion = version;
    return stamp;
  }

  private Optional<BasicFileAttributes> attributes() {
    try {
      return Optional.of(Files.readAttributes(path, BasicFileAttributes.class));
    } catch (IOException unreadable) {
      return Optional.empty();
    }
  }
}
