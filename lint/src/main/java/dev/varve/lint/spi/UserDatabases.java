package dev.varve.lint.spi;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.FileErrors;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.ports.store.StoreUrl;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Opens a user's own database, named by a SQLite file's path or by a PostgreSQL URL. */
public final class UserDatabases {
  private static final Pattern POSTGRES = Pattern.compile("(?i)(?:jdbc:)?postgres(?:ql)?:");
  private static final Pattern SQLITE = Pattern.compile("(?i)^(?:jdbc:)?sqlite:");
  private static final Pattern OTHER_URL = Pattern.compile("(?i)[a-z][a-z0-9+:]+://");
  private static final Pattern SQLITE_NAME = Pattern.compile("(?i)\\.(?:db|sqlite)3?$");
  private static final byte[] SQLITE_HEADER = "SQLite format 3\0".getBytes(US_ASCII);

  private UserDatabases() {}

  /** Whether an argument names a database, rather than a script or a folder. */
  public static boolean isDatabase(String argument) {
    return isPostgres(argument)
        || SQLITE.matcher(argument).find()
        || (Files.isRegularFile(path(argument))
            && (SQLITE_NAME.matcher(argument).find() || hasSqliteHeader(path(argument))));
  }

  public static boolean isPostgres(String argument) {
    return POSTGRES.matcher(argument).lookingAt();
  }

  private static boolean hasSqliteHeader(Path file) {
    try (InputStream bytes = Files.newInputStream(file)) {
      return Arrays.equals(bytes.readNBytes(SQLITE_HEADER.length), SQLITE_HEADER);
    } catch (IOException e) {
      throw Errors.invalid("read " + file, FileErrors.reason(e), "Check the path");
    }
  }

  public static SqlDatabase open(String argument, SqlEngine.Access access) {
    if (access != SqlEngine.Access.WRITE
        && !isPostgres(argument)
        && Files.notExists(file(argument))) {
      throw Errors.invalid("open " + file(argument), "there is no such file", "Check the path");
    }
    try {
      return isPostgres(argument)
          ? engine(Dialect.POSTGRESQL).open(argument, access)
          : engine(Dialect.SQLITE).open(file(argument).toString(), access);
    } catch (SqlDatabaseException failure) {
      throw failed("open", argument, failure);
    }
  }

  /** An engine's failure to do something with what an argument names. */
  public static VarveException failed(String verb, String argument, SqlDatabaseException failure) {
    String remedy =
        isPostgres(argument)
            ? "Check the URL, the server and the user's privileges"
            : "Check that it is sound, and that nothing holds it locked";
    VarveException error =
        Errors.cannot(
            Errors.codeOf(failure),
            verb + " " + StoreUrl.redact(argument),
            failure.getMessage(),
            remedy);
    error.addSuppressed(failure);
    return error;
  }

  public static SqlEngine engine(Dialect dialect) {
    return SqlEngine.find(dialect).orElseThrow();
  }

  /** The SQLite file that an argument names. */
  public static Path file(String argument) {
    return path(SQLITE.matcher(argument).replaceFirst(""));
  }

  public static Path path(String argument) {
    String what = "read " + StoreUrl.redact(argument);
    if (OTHER_URL.matcher(argument).lookingAt()) {
      throw Errors.invalid(what, "it is not a PostgreSQL URL", "Give a path, or postgresql://...");
    } else if (argument.isEmpty()) {
      throw Errors.invalid("read the source", "its name is empty", "Give a path or a URL");
    }
    try {
      return Path.of(argument);
    } catch (InvalidPathException e) {
      throw Errors.invalid(what, "it is not a path", "Correct it");
    }
  }
}
