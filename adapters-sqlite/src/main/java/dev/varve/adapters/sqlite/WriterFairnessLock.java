package dev.varve.adapters.sqlite;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A file lock that makes processes take turns at writing. SQLite's write lock has no queue, so a
 * busy writer would take it again before a waiting writer woke. A writer therefore locks the empty
 * file {@code PATH-turn} while it waits, and the busy writer cannot start its next transaction
 * until the waiter has started.
 *
 * <p>Only fairness rests on this. Where the file cannot be made or locked, writes go on without it.
 */
final class WriterFairnessLock implements AutoCloseable {
  /** After this long a writer proceeds without the file lock, since its holder may be suspended. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(1);

  private final @Nullable FileChannel channel;

  WriterFairnessLock(Path database) {
    channel = open(database);
  }

  private static @Nullable FileChannel open(Path database) {
    try {
      // A file of its own: closing any descriptor of the database would drop SQLite's POSIX locks.
      return FileChannel.open(Path.of(database.toRealPath() + "-turn"), CREATE, WRITE);
    } catch (IOException e) {
      return null;
    }
  }

  /** Starts a write transaction when its turn comes. */
  void begin(SqliteSession session) throws SQLException {
    FileLock turn = channel == null ? null : await(channel);
    try {
      session.execute("BEGIN IMMEDIATE");
    } finally {
      closeQuietly(turn);
    }
  }

  private static @Nullable FileLock await(FileChannel channel) {
    PollingWait wait = new PollingWait(LONGEST_WAIT);
    try {
      FileLock lock = tryLock(channel);
      while (lock == null && wait.pause()) {
        lock = tryLock(channel);
      }
      return lock;
    } catch (IOException e) {
      return null;
    }
  }

  private static @Nullable FileLock tryLock(FileChannel channel) throws IOException {
    try {
      return channel.tryLock();
    } catch (OverlappingFileLockException heldInThisProcess) {
      return null;
    }
  }

  @Override
  public void close() {
    closeQuietly(channel);
  }

  private static void closeQuietly(@Nullable AutoCloseable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (Exception ignored) {
      // A lock that stays held delays other writers by LONGEST_WAIT, and no more.
    }
  }
}
