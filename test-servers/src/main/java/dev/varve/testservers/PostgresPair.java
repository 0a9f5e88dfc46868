package dev.varve.testservers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A private PostgreSQL primary and its streaming standby. A failover is three calls:
 *
 * <pre>{@code
 * pair.primary().stopImmediately();
 * pair.promote();
 * pair.rejoin();
 * }</pre>
 *
 * Either server can also be stopped and started by itself, and keeps its role and its port.
 */
public final class PostgresPair implements AutoCloseable {
  private static final Set<String> NOT_COPIED =
      Set.of("postmaster.pid", "epg-lock", "postgresql.auto.conf");

  private final boolean synchronous;
  private final String url;
  private volatile PostgresServer primary;
  private volatile PostgresServer standby;

  private PostgresPair(Path parent, boolean synchronous) {
    this.synchronous = synchronous;
    primary = new PostgresServer(parent, true);
    standby = new PostgresServer(parent, true);
    url =
        "postgresql://postgres@127.0.0.1:%s,127.0.0.1:%s/postgres"
            .formatted(primary.port(), standby.port());
  }

  /** A running pair, under {@code parent}, in which each commit waits for the standby. */
  public static PostgresPair synchronous(Path parent) {
    return started(parent, true);
  }

  /** A running pair, under {@code parent}, in which a failover can lose the newest commits. */
  public static PostgresPair asynchronous(Path parent) {
    return started(parent, false);
  }

  private static PostgresPair started(Path parent, boolean synchronous) {
    PostgresPair pair = new PostgresPair(parent, synchronous);
    try {
      pair.primary.start();
      pair.rejoin();
      return pair;
    } catch (RuntimeException e) {
      pair.close();
      throw e;
    }
  }

  /** A URL with both hosts, the original primary first. It does not change with the roles. */
  public String url() {
    return url;
  }

  public PostgresServer primary() {
    return primary;
  }

  /** The standby. Between {@link #promote} and {@link #rejoin}, this is the former primary. */
  public PostgresServer standby() {
    return standby;
  }

  /** Waits until the standby has replayed all that the primary has flushed so far. */
  public void awaitReplay() {
    String position = primary.sql("SELECT pg_current_wal_flush_lsn()");
    standby.await("SELECT pg_last_wal_replay_lsn() >= '" + position + "'");
  }

  /**
   * Promotes the running standby, and swaps the roles. Stop the primary first. The new primary
   * commits alone until {@link #rejoin}.
   */
  public void promote() {
    PostgresServer promoted = standby;
    promoted.sql("SELECT pg_promote(false)");
    promoted.await("SELECT NOT pg_is_in_recovery()");
    standby = primary;
    primary = promoted;
  }

  /**
   * Replaces the standby's data with a copy of the running primary's, and waits until it streams.
   */
  public void rejoin() {
    standby.stopImmediately();
    primary.configure("wal_keep_size", "1GB");
    try {
      copyPrimary(standby.folder());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (SQLException e) {
      throw new IllegalStateException("Cannot copy the primary", e);
    }
    standby.start();
    primary.await("SELECT count(*) = 1 FROM pg_stat_replication WHERE state = 'streaming'");
    if (synchronous) {
      primary.configure("synchronous_standby_names", "*");
      primary.await("SELECT count(*) = 1 FROM pg_stat_replication WHERE sync_state = 'sync'");
    }
  }

  /** A base backup through SQL, since the embedded server comes without pg_basebackup. */
  private void copyPrimary(Path target) throws IOException, SQLException {
    try (Stream<Path> old = Files.list(target)) {
      old.toList().forEach(ScratchResources::delete);
    }
    try (Connection connection = primary.connect()) {
      boolean renamed = connection.getMetaData().getDatabaseMajorVersion() >= 15;
      String start = renamed ? "pg_backup_start('', true)" : "pg_start_backup('', true, false)";
      String stop = renamed ? "pg_backup_stop(false)" : "pg_stop_backup(false, false)";
      PostgresServer.firstValue(connection, "SELECT " + start);
      copyFolder(primary.folder(), target);
      String label = PostgresServer.firstValue(connection, "SELECT labelfile FROM " + stop);
      Files.writeString(target.resolve("backup_label"), label);
    }
    Files.writeString(target.resolve("standby.signal"), "");
    Files.writeString(
        target.resolve("postgresql.auto.conf"),
        """
        primary_conninfo = 'host=127.0.0.1 port=%s user=postgres'
        wal_retrieve_retry_interval = 100ms
        """
            .formatted(primary.port()));
  }

  private static void copyFolder(Path from, Path to) throws IOException {
    try (Stream<Path> children = Files.list(from)) {
      for (Path child : children.toList()) {
        String name = child.getFileName().toString();
        boolean walSegment = name.matches("\\p{XDigit}{24}");
        try {
          if (Files.isDirectory(child)) {
            copyFolder(child, Files.createDirectory(to.resolve(name)));
          } else if (!walSegment && !NOT_COPIED.contains(name)) {
            Files.copy(child, to.resolve(name));
          }
        } catch (NoSuchFileException removedMeanwhile) {
          // The standby replays the removal from the WAL that it streams.
        }
      }
    }
  }

  @Override
  public void close() {
    for (PostgresServer server : new PostgresServer[] {primary, standby}) {
      server.stopImmediately();
      server.close();
    }
  }
}
