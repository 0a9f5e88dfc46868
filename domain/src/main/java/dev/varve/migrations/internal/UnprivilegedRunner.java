package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.ScratchAdmin;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Runs statements that were written for a privileged user on a PostgreSQL scratch database, whose
 * user has no privileges. The server checks each statement first. If only a role or an extension is
 * missing, that is created and the statement runs again. If only a privilege is missing, and the
 * statement changes no table, it counts as done.
 */
final class UnprivilegedRunner {
  private static final String NO_PRIVILEGE = "42501";
  private static final String NO_SUCH_OBJECT = "42704";
  private static final String NO_SUCH_DATABASE = "3D000";

  /** Each attempt gets a block past one more role or statement. */
  private static final int MOST_ATTEMPTS = 200;

  private static final Pattern MISSING_ROLE = Pattern.compile("role \"(.+)\" does not exist");
  private static final Pattern REFUSED_ROLE =
      Pattern.compile("permission denied to set role \"(.+)\"");
  private static final Pattern MISSING_SERVER_OBJECT =
      Pattern.compile("(?:publication|event trigger) \".+\" does not exist");

  private final SqlDatabase database;
  private final ScratchAdmin admin;
  private final Set<String> createdRoles = new HashSet<>();
  private final Set<String> joinedRoles = new HashSet<>();
  private final SortedSet<String> assumedRoles = new TreeSet<>();

  UnprivilegedRunner(SqlDatabase database, ScratchAdmin admin) {
    this.database = database;
    this.admin = admin;
  }

  /** The roles that the SQL used, and that neither it nor the server had created. */
  SortedSet<String> assumedRoles() {
    return assumedRoles;
  }

  /** Runs one statement, and throws the server's failure unless it can be overcome. */
  void run(SqlStatement statement, ServerStatement kind) {
    kind.adoptedRole().filter(admin::createRole).ifPresent(admin::joinRole);
    if (kind.switchesRole()) {
      // The privileges of the real role are unknown, so the session keeps its own.
      return;
    }
    String sql = withoutSchemaOwner(statement, kind);
    for (int attempts = 1; ; attempts++) {
      Optional<SqlDatabaseException> failed = attempt(database, sql);
      if (failed.isEmpty()) {
        return;
      }
      SqlDatabaseException failure = failed.get();
      if (attempts == MOST_ATTEMPTS) {
        throw failure;
      }
      if (createdMissingRole(failure) || joinedRefusedRole(failure)) {
        continue;
      }
      if (!statement.first().is("DO")) {
        if (!installedExtension(kind, failure) && !isOutOfReach(kind, failure)) {
          throw failure;
        }
        followRoles(kind);
        return;
      }
      sql = nextBlock(sql, failure);
    }
  }

  /** Runs a statement so that its failure does not abort the open transaction. */
  private static Optional<SqlDatabaseException> attempt(SqlDatabase database, String sql) {
    // A savepoint would undo or refuse some settings, such as SET TRANSACTION.
    boolean saved = database.inTransaction() && !sql.matches("(?is)SET\\s+TRANSACTION\\b.*");
    if (saved) {
      database.execute("SAVEPOINT varve_attempt");
    }
    try {
      database.execute(sql);
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED
          || (!saved && database.inTransaction())) {
        throw failure;
      } else if (saved) {
        database.execute("ROLLBACK TO varve_attempt; RELEASE varve_attempt");
      }
      return Optional.of(failure);
    }
    if (saved) {
      database.execute("RELEASE varve_attempt");
    }
    return Optional.empty();
  }

  private boolean createdMissingRole(SqlDatabaseException failure) {
    Matcher role = MISSING_ROLE.matcher(failure.getMessage());
    if (!role.matches() || !admin.createRole(role.group(1))) {
      return false;
    }
    assumedRoles.add(role.group(1));
    return true;
  }

  /** A function that switches roles cannot be passed over, so it may switch to a stand-in. */
  private boolean joinedRefusedRole(SqlDatabaseException failure) {
    Matcher role = REFUSED_ROLE.matcher(failure.getMessage());
    boolean inBlock =
        BlockFailure.of(failure).filter(inner -> inner.statement().switchesRole()).isPresent();
    if (inBlock || !role.matches() || !joinedRoles.add(role.group(1))) {
      return false;
    }
    admin.joinRole(role.group(1));
    return true;
  }

  private boolean installedExtension(ServerStatement kind, SqlDatabaseException failure) {
    return failure.sqlState().equals(NO_PRIVILEGE)
        && kind.createdExtension()
            .filter(name -> admin.createExtension(name, kind.extensionSchema()))
            .isPresent();
  }

  /** Whether a statement that changes no table is well formed, but is not for this user to run. */
  private static boolean isOutOfReach(ServerStatement kind, SqlDatabaseException failure) {
    return kind.isAdministrative()
        && switch (failure.sqlState()) {
          case NO_PRIVILEGE, NO_SUCH_DATABASE -> true;
          case NO_SUCH_OBJECT -> MISSING_SERVER_OBJECT.matcher(failure.getMessage()).matches();
          default -> false;
        };
  }

  /** The DO block to try next, after a statement within it has failed. */
  private String nextBlock(String block, SqlDatabaseException failure) {
    BlockFailure inner = BlockFailure.of(failure).orElseThrow(() -> failure);
    ServerStatement kind = inner.statement();
    if (installedExtension(kind, failure)) {
      return block;
    }
    String next = inner.toleratedIn(block);
    if (!isOutOfReach(kind, failure)
        || failure.sqlState().equals(NO_SUCH_OBJECT)
        || next.equals(block)) {
      throw failure;
    }
    kind.createdRole().ifPresent(admin::createRole);
    if (kind.removesRole()) {
      createdRoles.clear();
    }
    return next;
  }

  /** The server never runs a CREATE ROLE of the SQL's, so it cannot notice a second one. */
  private void followRoles(ServerStatement kind) {
    if (kind.removesRole()) {
      createdRoles.clear();
      assumedRoles.removeAll(kind.tokens().words());
    }
    kind.createdRole()
        .ifPresent(
            role -> {
              if (assumedRoles.contains(role)) {
                throw rejected("an earlier statement already needs the role \"" + role + "\"");
              } else if (!createdRoles.add(role)) {
                throw rejected("role \"" + role + "\" already exists");
              } else if (!admin.createRole(role)) {
                throw rejected("role \"" + role + "\" cannot be created");
              }
            });
  }

  private static SqlDatabaseException rejected(String why) {
    return new SqlDatabaseException(SqlDatabaseException.Kind.REJECTED, why, null);
  }

  /** The scratch database's user owns every schema. One with no name takes that of its owner. */
  private static String withoutSchemaOwner(SqlStatement statement, ServerStatement kind) {
    String sql = statement.sql();
    int clause = kind.schemaOwner();
    if (clause < 0) {
      return sql;
    }
    SqlTokens tokens = SqlTokens.of(sql, Dialect.POSTGRESQL);
    boolean unnamed = clause == 2 || tokens.hasAt(clause - 1, "EXISTS");
    return sql.substring(0, tokens.get(clause).offset())
        + sql.substring(tokens.get(unnamed ? clause : clause + 1).end());
  }
}
