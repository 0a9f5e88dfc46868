package dev.varve.adapters.fdb;

import com.apple.foundationdb.FDBException;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.StoreException;
import java.nio.file.Path;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Translates FoundationDB's error codes into {@link StoreException}s, with messages for an
 * operator.
 */
final class FdbErrors {
  private static final int NOT_COMMITTED = 1020;

  private final Path clusterFile;

  FdbErrors(Path clusterFile) {
    this.clusterFile = clusterFile;
  }

  /** A failure from before the commit was sent. */
  StoreException beforeCommit(Throwable e) {
    StoreException known = refusal(e);
    if (known != null) {
      return known;
    }
    if (e instanceof TimeoutException) {
      return unavailable(
          "the cluster does not answer. Check that it is up, that it runs version 7.3, and that"
              + " this file is its own, with fdbcli -C "
              + clusterFile
              + " --exec status",
          e);
    }
    return switch (code(e)) {
      // cluster_version_changed
      case 1039 -> new StoreException.Conflict(message("it is being upgraded. Try again"), e);
      // file_not_readable, no_cluster_file_found, file_too_large, connection_string_invalid
      case 1513, 1515, 1516, 2104 ->
          unavailable("that is not a cluster file, whose line is like name:id@host:4500", e);
      // api_version_not_supported
      case 2203 -> unavailable("the client library is too old. Install version 7.3", e);
      default -> unavailable(describe(e), e);
    };
  }

  /**
   * Whatever is not a known refusal may have committed: commit_unknown_result, a timeout, a
   * cancellation, cluster_version_changed, or a code that a later release adds.
   */
  StoreException atCommit(Throwable e) {
    StoreException known = refusal(e);
    return known != null
        ? known
        : new StoreException.OutcomeUnknown(
            "Cannot tell whether a write to FoundationDB was committed: " + describe(e) + ".", e);
  }

  /** The errors that mean "not committed" whenever they come. */
  private @Nullable StoreException refusal(Throwable e) {
    return switch (code(e)) {
      case NOT_COMMITTED ->
          new StoreException.Conflict(message("another write came first. Try again"), e);
      // future_version, process_behind, two proxy memory limits, and three kinds of throttling
      case 1009, 1037, 1042, 1078, 1051, 1213, 1223 ->
          new StoreException.Conflict(message(describe(e) + ". Try again"), e);
      // transaction_too_old
      case 1007 ->
          new StoreException.TooOld(message("a transaction was open too long. Do less in one"), e);
      // database_locked, storage_quota_exceeded
      case 1038, 1225 -> unavailable(describe(e), e);
      // transaction_too_large, key_too_large, value_too_large
      case 2101, 2102, 2103 -> new StoreException.TooLarge(message(describe(e)));
      default -> null;
    };
  }

  StoreException reserved(Partition partition) {
    String what =
        partition.equals(Partition.SYSTEM) ? "the system partition" : "tenant " + partition.name();
    return new StoreException.Conflict(
        message("another write has reserved " + what + ". Try again"), null);
  }

  /** Whether a commit failed because another one came first. */
  static boolean isLostRace(StoreException failure) {
    return code(failure.getCause()) == NOT_COMMITTED;
  }

  StoreException unavailable(String why, @Nullable Throwable cause) {
    return new StoreException.Unavailable(message(why), cause);
  }

  private String message(String why) {
    return "Cannot use the FoundationDB store at " + clusterFile + ": " + why + ".";
  }

  private static int code(@Nullable Throwable e) {
    return e instanceof FDBException error ? error.getCode() : 0;
  }

  private static String describe(Throwable e) {
    if (e instanceof FDBException error) {
      return error.getMessage() + " (error " + error.getCode() + ")";
    }
    return "no answer came";
  }
}
