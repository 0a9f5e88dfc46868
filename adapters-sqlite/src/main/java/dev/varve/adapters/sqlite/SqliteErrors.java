package dev.varve.adapters.sqlite;

import dev.varve.ports.store.StoreException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.sqlite.SQLiteErrorCode;

/** Translates SQLite's result codes into {@link StoreException}s, with messages for an operator. */
final class SqliteErrors {
  private SqliteErrors() {}

  static String message(Path file, String whyAndWhatToDo) {
    return "Cannot use the SQLite store " + file + ": " + whyAndWhatToDo + ".";
  }

  /** A failure that committed nothing. */
  static StoreException of(Path file, SQLException e) {
    return switch (primaryCode(e)) {
      case SQLITE_CONSTRAINT -> new StoreException.LogKeyExists(e);
      case SQLITE_BUSY, SQLITE_LOCKED -> busy(file, e);
      case SQLITE_PROTOCOL ->
          new StoreException.Conflict(message(file, "it is busy. Try again"), e);
      case SQLITE_NOTADB -> notADatabase(file, e);
      case SQLITE_CORRUPT ->
          new StoreException.Corrupt(
              message(file, "the file is damaged. Restore it from a backup"), e);
      case SQLITE_FULL -> unavailable(file, "the disk is full. Free some space", e);
      case SQLITE_READONLY, SQLITE_PERM -> readOnly(file, e);
      // Even a read creates two files beside the database.
      case SQLITE_CANTOPEN ->
          Files.isReadable(file) && !Files.isWritable(file)
              ? readOnly(file, e)
              : unavailable(
                  file, "it cannot be opened. Check the permissions of it and its folder", e);
      case SQLITE_IOERR ->
          unavailable(file, e.getMessage() + ". Check the disk and its free space", e);
      default -> unavailable(file, String.valueOf(e.getMessage()), e);
    };
  }

  /**
   * Translates a failed COMMIT. After an I/O error the outcome is unknown: the commit's frame may
   * be in the WAL, where recovery would find it.
   */
  static StoreException atCommit(Path file, SQLException e) {
    return switch (primaryCode(e)) {
      case SQLITE_FULL, SQLITE_BUSY, SQLITE_READONLY -> of(file, e);
      default ->
          new StoreException.OutcomeUnknown(
              "Cannot tell whether a write to " + file + " was committed: " + e.getMessage() + ".",
              e);
    };
  }

  static boolean isBusy(SQLException e) {
    return primaryCode(e) == SQLiteErrorCode.SQLITE_BUSY;
  }

  static StoreException busy(Path file, @Nullable Throwable cause) {
    String why =
        Thread.currentThread().isInterrupted()
            ? "the wait for its lock was interrupted"
            : "another writer has held it for "
                + PollingWait.LOCK_TIMEOUT.toSeconds()
                + " seconds. Look for a program with an open transaction on it";
    return unavailable(file, why, cause);
  }

  static StoreException notADatabase(Path file, @Nullable Throwable cause) {
    return new StoreException.Corrupt(
        message(file, "the file is not a SQLite database. Check the path"), cause);
  }

  static StoreException closed(Path file) {
    return unavailable(file, "it is closed", null);
  }

  private static StoreException readOnly(Path file, SQLException e) {
    return unavailable(file, "it is read-only. Allow writing to the file and its folder", e);
  }

  private static StoreException unavailable(Path file, String why, @Nullable Throwable cause) {
    return new StoreException.Unavailable(message(file, why), cause);
  }

  private static SQLiteErrorCode primaryCode(SQLException e) {
    return SQLiteErrorCode.getErrorCode(e.getErrorCode() & 0xff);
  }
}
