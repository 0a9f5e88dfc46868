package dev.varve.migrations.internal;

import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides which statements a scratch database runs, skips or refuses. This is not the security
 * boundary: the adapters confine the database anyway. The filter skips statements that do not
 * affect tables, and gives clear messages for refused ones.
 */
final class StatementFilter {
  /** Commands that only set up the shell's output, or its connection. */
  private static final Pattern HARMLESS_COMMAND =
      Pattern.compile(
          "(?s)(?:\\.(?:bail|changes|databases|dbconfig|echo|headers?|indexes|mode|nullvalue|print"
              + "|schema|separator|tables|timeout|timer|width)"
              + "|\\\\(?:a|c|connect|d\\w*|echo|encoding|pset|qecho|restrict|set|t|timing"
              + "|unrestrict|unset|warn|x))(?:[\\s;+].*)?");

  private StatementFilter() {}

  /** Why the statement may not run, if it may not. */
  static Optional<String> refusal(SqlStatement statement, Dialect dialect) {
    SqlTokens head = statement.head();
    if (statement.isCommand()) {
      return HARMLESS_COMMAND.matcher(statement.sql()).matches()
          ? Optional.empty()
          : Optional.of(Errors.quote(statement.sql()) + " is a command of the shell, not SQL");
    } else if (statement.sql().indexOf('\0') >= 0) {
      return Optional.of("it holds a NUL character");
    } else if (dialect == Dialect.POSTGRESQL) {
      return Optional.empty();
    }
    boolean reachesOut =
        head.startsWith("ATTACH")
            || head.startsWith("BACKUP")
            || head.startsWith("RESTORE")
            || (head.startsWith("VACUUM") && head.find("INTO") >= 0)
            || head.startsWith("SELECT", "load_extension", "(");
    return reachesOut
        ? Optional.of(Errors.quote(statement.sql()) + " would reach another file")
        : Optional.empty();
  }

  /** Whether the statement changes no table, and cannot run on a scratch database. */
  static boolean isSkipped(SqlStatement statement, Dialect dialect) {
    SqlTokens head = statement.head();
    return statement.isCommand()
        || head.startsWith("VACUUM")
        || (dialect == Dialect.POSTGRESQL && concernsTheServer(head));
  }

  /** These reach other databases or servers. A dump of PostgreSQL 17 sets a timeout that is new. */
  private static boolean concernsTheServer(SqlTokens head) {
    return (Stream.of("CREATE", "ALTER", "DROP").anyMatch(head::startsWith)
            && Stream.of("DATABASE", "SUBSCRIPTION", "SYSTEM").anyMatch(head.get(1)::is))
        || head.startsWith("SET", "transaction_timeout");
  }
}
