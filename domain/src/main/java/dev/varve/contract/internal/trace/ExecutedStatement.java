package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A migration statement that has run, with its table before and after.
 *
 * @param subject the table that it is about, if it is about one
 * @param was that table before it ran
 * @param now that table after it ran
 * @param changes what it did to each table that was there before the file, and that it did not drop
 * @param blocked the names of such tables that the session keeps others from writing to, as far as
 *     its locks were read
 */
public record ExecutedStatement(
    SqlStatement statement,
    SourceLocation location,
    @Nullable TableEdit subject,
    @Nullable SqlTable was,
    @Nullable SqlTable now,
    List<TableStep> changes,
    Set<String> blocked) {

  /** The name of its table, if that was there before the file and so may hold rows. */
  public Optional<String> existingTable() {
    return subject == null || subject.before() == null || was == null
        ? Optional.empty()
        : Optional.of(was.name());
  }

  /** The actions of an ALTER TABLE; none for any other statement. */
  public List<SqlTokens> actions() {
    SqlTokens tokens = statement.opening();
    return tokens.startsWith("ALTER", "TABLE")
        ? tokens.from(tokens.lastOfName(StatementTargets.nameIn(tokens)) + 1).split()
        : List.of();
  }

  /** Whether it runs code, whose text does not show what it does. */
  public boolean runsCode() {
    return StatementTargets.runsCode(statement);
  }

  /** Whether the new files of its tables come from a TRUNCATE, and not from a rewrite. */
  public boolean truncates() {
    return statement.first().is("TRUNCATE")
        || (runsCode()
            && !SqlToken.fold(statement.sql()).matches("(?s).*\\b(?:alter\\s+table|cluster)\\b.*"));
  }
}
