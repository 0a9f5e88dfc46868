package dev.varve.app.cli.catalog;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.exports.spi.SqliteExport;
import dev.varve.lint.spi.UserDatabases;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;

/**
 * The SQLite file that {@code catalog export} writes. It appears only once it is complete, and
 * replaces nothing but an earlier export, so a mistyped path cannot destroy a database.
 */
final class ExportFile {
  /** Where SQLite's file header has the {@code application_id}. */
  private static final int APPLICATION_ID_OFFSET = 68;

  private final String name;
  private final Path path;

  ExportFile(String name) {
    this.name = name;
    if (name.equals("-") || name.isEmpty() || name.contains("://")) {
      throw Errors.invalid(
          "export", "a SQLite database needs a file", "Give a path such as shop.db");
    }
    Path given = UserDatabases.file(name).toAbsolutePath();
    try {
      path = Files.exists(given) ? given.toRealPath() : given;
      checkReplaceable();
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private void checkReplaceable() throws IOException {
    if (Files.exists(path) && !(Files.isRegularFile(path) && isEmptyOrAnExport())) {
      throw Errors.invalid(
          "write " + name, "it exists, and is not an export", "Choose another name");
    }
    // SQLite would apply the old file's journal to the new one.
    for (String journal : List.of("-wal", "-journal")) {
      if (Files.exists(Path.of(path + journal))) {
        throw Errors.invalid(
            "write " + name,
            name + journal + " shows that a program has it open",
            "Close that program, or choose another name");
      }
    }
  }

  private boolean isEmptyOrAnExport() throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      ByteBuffer header = ByteBuffer.wrap(in.readNBytes(APPLICATION_ID_OFFSET + Integer.BYTES));
      return header.limit() == 0
          || (header.limit() == APPLICATION_ID_OFFSET + Integer.BYTES
              && header.getInt(APPLICATION_ID_OFFSET) == SqliteExport.APPLICATION_ID);
    }
  }

  void write(Consumer<SqlDatabase> content) {
    try {
      // Only its owner can read a temporary file, which suits a copy of every row.
      Path draft = Files.createTempFile(requireNonNull(path.getParent()), ".varve-export", ".tmp");
      draft.toFile().deleteOnExit();
      try {
        try (SqlDatabase database = UserDatabases.open(draft.toString(), SqlEngine.Access.WRITE)) {
          content.accept(database);
        }
        checkReplaceable();
        Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (SqlDatabaseException failure) {
      throw UserDatabases.failed("write", name, failure);
    } catch (IOException e) {
      throw failed(e);
    }
  }

  private VarveException failed(IOException e) {
    return e instanceof NoSuchFileException
        ? Errors.invalid("write " + name, "its directory does not exist", "Make it first")
        : Errors.invalid("write " + name, FileErrors.reason(e), "Choose another place");
  }
}
