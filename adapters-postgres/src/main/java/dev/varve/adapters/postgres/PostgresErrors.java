package dev.varve.adapters.postgres;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.store.StoreException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Translates PostgreSQL's SQLSTATE codes into {@link StoreException}s, with messages for an
 * operator.
 */
final class PostgresErrors {
  static final String READ_ONLY = "25006";
  private static final String LOCK_TIMEOUT = "55P03";
  private static final String CANCELLED = "57014";
  private static final String BUSY_LOCK =
      "a lock was held too long. Look in pg_locks for its holder";

  private final PostgresUrl server;

  PostgresErrors(PostgresUrl server) {
    this.server = server;
  }

  /** A failure to get a connection, or to set the store up with it. */
  StoreException atConnect(SQLException e) {
    if (e instanceof SQLTransientConnectionException) {
      return e.getCause() instanceof SQLException cause
          ? atConnect(cause)
          : unavailable(
              "no connection came free in time. Check the server, or raise ?pool_size=", e);
    }
    if (e.getCause() instanceof UnknownHostException) {
      return unavailable("its host name is unknown. Check the URL", e);
    }
    String advice =
        switch (state(e)) {
          case "28000", "28P01" -> "Check the user and the password";
          case "08004" -> "Check the user and the password, and the SSL mode";
          case "3D000" -> "Create the database, or check its name";
          case "3F000", "42501" -> "Grant the user CREATE on a schema of its search path";
          case LOCK_TIMEOUT -> "Look in pg_locks for the lock's holder";
          case READ_ONLY -> "Connect to the primary server";
          case "08P01" -> "Check the URL's parameters, and any pooler in between";
          default -> "Check the URL, and that the server is up";
        };
    return unavailable(firstSentence(e) + ". " + advice, e);
  }

  /** A failure of a write that committed nothing. */
  StoreException beforeCommit(SQLException e) {
    return switch (state(e)) {
      case LOCK_TIMEOUT -> new StoreException.Conflict(message(BUSY_LOCK), e);
      // A lock timeout that fires just as its lock is granted can be reported as a cancel.
      case CANCELLED -> new StoreException.Conflict(message(firstSentence(e) + ". Try again"), e);
      default -> inRead(e);
    };
  }

  /** A failure of a read, which has waited far longer for a lock than a write does. */
  StoreException inRead(SQLException e) {
    if (e.getCause() instanceof SocketTimeoutException) {
      return unavailable("it has stopped answering. Check the server and the network", e);
    }
    if (isDisconnection(e)) {
      return new StoreException.Conflict(message("the connection was lost. Try again"), e);
    }
    return switch (state(e)) {
      case "23505" -> new StoreException.LogKeyExists(e);
      case "40001", "40P01" ->
          new StoreException.Conflict(message(firstSentence(e) + ". Try again"), e);
      case "25P03", "25P04" -> tooOld(e);
      case LOCK_TIMEOUT -> unavailable(BUSY_LOCK, e);
      case READ_ONLY ->
          server.followsPrimary()
              ? new StoreException.Conflict(message("a host turned read-only. Try again"), e)
              : unavailable("it is read-only. Connect to the primary server", e);
      case "53100" -> unavailable("its disk is full. Free some space", e);
      case "42P01", "XX001", "XX002" -> corrupt(firstSentence(e) + ". Restore it from a backup", e);
      default -> unavailable(firstSentence(e), e);
    };
  }

  StoreException tooOld(@Nullable Throwable cause) {
    return new StoreException.TooOld(
        message("a transaction was open too long. Do less in one"), cause);
  }

  StoreException unknown(String why, SQLException e) {
    return new StoreException.OutcomeUnknown(
        "Cannot tell whether a write to PostgreSQL at " + server + " was committed: " + why + ".",
        e);
  }

  /** Class 08 is a broken connection, and 57P a server that ended the session. */
  static boolean isDisconnection(SQLException e) {
    return (state(e).startsWith("08") || state(e).startsWith("57P"))
        && !(e.getCause() instanceof SocketTimeoutException);
  }

  static boolean isReadOnly(SQLException e) {
    return state(e).equals(READ_ONLY);
  }

  static boolean isLockTimeout(@Nullable Throwable cause) {
    return cause instanceof SQLException e && state(e).equals(LOCK_TIMEOUT);
  }

  StoreException unavailable(String why, @Nullable Throwable cause) {
    return new StoreException.Unavailable(message(why), cause);
  }

  StoreException corrupt(String why, @Nullable Throwable cause) {
    return new StoreException.Corrupt(message(why), cause);
  }

  private String message(String why) {
    return "Cannot use the PostgreSQL store at " + server + ": " + why + ".";
  }

  private static String state(SQLException e) {
    return Objects.requireNonNullElse(e.getSQLState(), "");
  }

  /** The first sentence: what follows is a position, the driver's advice, or a key's bytes. */
  private static String firstSentence(SQLException e) {
    return String.valueOf(e.getMessage())
        .replaceAll("(?s)^(ERROR|FATAL): |(\\.\\s|\\n).*|\\.$", "");
  }
}
