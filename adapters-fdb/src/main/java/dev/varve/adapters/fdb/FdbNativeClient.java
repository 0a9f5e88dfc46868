package dev.varve.adapters.fdb;

import com.apple.foundationdb.Database;
import com.apple.foundationdb.FDB;
import com.apple.foundationdb.FDBException;
import dev.varve.ports.spi.ShutdownTimeouts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Starts and stops FoundationDB's native client. A process has one client, whose network thread
 * cannot be restarted.
 */
final class FdbNativeClient {
  private static final int API_VERSION = 730;

  /** A commit that starts as the drain ends may take 10 seconds, and the store closes after it. */
  static final Duration TIME_TO_DRAIN = ShutdownTimeouts.DRAIN.plusSeconds(15);

  private static @Nullable FDB fdb;
  private static int openDatabases;

  private FdbNativeClient() {}

  static synchronized Database open(Path clusterFile, FdbErrors errors) {
    try {
      if (fdb == null) {
        fdb = start();
      }
      // Callbacks only hand a result to a waiting thread, so the network thread can run them.
      Database database = fdb.open(clusterFile.toString(), Runnable::run);
      openDatabases++;
      return database;
    } catch (LinkageError e) {
      throw errors.unavailable(
          "the client library libfdb_c cannot be loaded. Install the foundationdb-clients"
              + " package, version 7.3, or add its folder to LD_LIBRARY_PATH",
          e);
    } catch (IllegalStateException e) {
      throw errors.unavailable("this process is shutting down", e);
    } catch (FDBException e) {
      throw errors.beforeCommit(e);
    }
  }

  static synchronized void close(Database database) {
    database.close();
    openDatabases--;
    FdbNativeClient.class.notifyAll();
  }

  private static FDB start() {
    if (FDB.isAPIVersionSelected()) {
      // The application uses FoundationDB itself, and the network is its to stop.
      return FDB.instance();
    }
    FDB started = FDB.selectAPIVersion(API_VERSION);
    // The binding's own hook would stop the network under a service that is still draining.
    started.disableShutdownHook();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(started), "varve-fdb-shutdown"));
    return started;
  }

  private static synchronized void stop(FDB started) {
    long deadline = System.nanoTime() + TIME_TO_DRAIN.toNanos();
    try {
      while (openDatabases > 0 && deadline - System.nanoTime() > 0) {
        TimeUnit.NANOSECONDS.timedWait(FdbNativeClient.class, deadline - System.nanoTime());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    started.stopNetwork();
  }
}
