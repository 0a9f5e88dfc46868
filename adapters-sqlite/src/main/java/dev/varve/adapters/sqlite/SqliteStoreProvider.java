package dev.varve.adapters.sqlite;

import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Opens SQLite stores, from URLs of the form {@code sqlite:PATH}. The path is taken as it is
 * written, with no escapes.
 */
public final class SqliteStoreProvider implements StoreProvider {
  private static final Pattern PARAMETER = Pattern.compile("[?&]([A-Za-z_]+)=[^/]*$");

  @Override
  public Set<String> schemes() {
    return Set.of("sqlite");
  }

  @Override
  public Store open(StoreUrl url) {
    Path file = fileOf(url);
    createFolder(file);
    // SQLite takes a file of one byte for an empty database, and would write over it.
    if (file.toFile().length() == 1) {
      throw SqliteErrors.notADatabase(file, null);
    }
    SqliteStore store = new SqliteStore(file, new SqliteStoreTables(url.prefix()));
    try {
      store.setUp();
      return store;
    } catch (RuntimeException e) {
      store.close();
      throw e;
    }
  }

  @Override
  public void destroy(StoreUrl url) {
    Path file = fileOf(url);
    if (Files.exists(file)) {
      try (SqliteStore store = new SqliteStore(file, new SqliteStoreTables(url.prefix()))) {
        store.drop();
      }
    }
  }

  private static Path fileOf(StoreUrl url) {
    String path = url.location();
    if (path.isBlank()) {
      throw new IllegalArgumentException("it names no file, as sqlite:varve.db does");
    }
    if (path.equals(":memory:")) {
      throw new IllegalArgumentException("a SQLite store is a file; one in memory is memory:");
    }
    Matcher parameter = PARAMETER.matcher(path);
    if (path.contains("?") && parameter.find()) {
      throw new IllegalArgumentException(
          "it has the parameter " + parameter.group(1) + ", and SQLite takes only prefix");
    }
    if ((url.prefix() + "_").startsWith("sqlite_")) {
      throw new IllegalArgumentException("SQLite keeps the prefix sqlite for itself");
    }
    return Path.of(path).toAbsolutePath();
  }

  private static void createFolder(Path file) {
    Path folder = file.getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw cannotOpen(file, "it is a folder. Name a file inside it", null);
    }
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (FileAlreadyExistsException e) {
      throw cannotOpen(file, e.getFile() + " is not a folder. Check the path", e);
    } catch (IOException e) {
      throw cannotOpen(file, "its folder cannot be created. Check the path and its permissions", e);
    }
  }

  private static StoreException cannotOpen(Path file, String why, @Nullable Throwable cause) {
    return new StoreException.Unavailable(SqliteErrors.message(file, why), cause);
  }
}
