package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lint rule {@code timestamp-type}: a time must be Unix seconds in an INTEGER column named {@code
 * *_at}.
 */
public final class TimestampTypeRule extends ColumnRule {
  private static final Set<String> CLOCKS =
      Set.of("current_timestamp", "unixepoch", "datetime", "strftime", "julianday");

  private static final Pattern OTHER_NAMES =
      Pattern.compile(
          "(?!(?:is|has)_)(?:\\w+_)?(?:timestamp|ts)|(?:created|updated|modified|deleted|expires)_(?:time|date|on)");

  public TimestampTypeRule() {
    super(
        "timestamp-type",
        LintSeverity.ERROR,
        "Times in mixed forms and units compare wrongly, and SQLite does not complain.",
        "Store Unix seconds in an INTEGER column named *_at, with unixepoch() for the present.");
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-columns", "timestamp-ms");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    SqlTokens value = column.defaultValue();
    boolean named = column.snakeName().endsWith("_at");
    boolean clocked = readsClock(value);
    if (!named
        && !clocked
        && column.kind() != TypeKind.TIME
        && !OTHER_NAMES.matcher(column.snakeName()).matches()) {
      return Optional.empty();
    } else if (column.kind() != TypeKind.INTEGER) {
      return fault(
          column,
          "is a time, but is " + column.type() + (named ? "" : " and is not named *_at"),
          fix());
    } else if (column.snakeName().endsWith("_us")) {
      return Optional.empty();
    } else if (!named) {
      return fault(column, "is a time, but is not named *_at", "Give it a name that ends in _at.");
    }
    return clocked && !isSeconds(value)
        ? fault(column, "has a default that is not in Unix seconds", "Use DEFAULT (unixepoch()).")
        : Optional.empty();
  }

  /** Whether a default is the current time, and not a date, a year or an id made from it. */
  private static boolean readsClock(SqlTokens value) {
    Set<String> words = value.words();
    return !Collections.disjoint(words, CLOCKS)
        && value.list().stream().noneMatch(token -> token.is("||") || token.is("printf"))
        && (!words.contains("strftime")
            || value.list().stream().anyMatch(t -> t.text().matches(".*%[sHT].*")));
  }

  private static boolean isSeconds(SqlTokens value) {
    Set<String> words = value.words();
    boolean scaled =
        value.list().stream().anyMatch(t -> t.text().matches("(?:86400|1)000(?:000)?(?:\\.0)?"))
            && value.list().stream().anyMatch(t -> t.is("*"));
    return !scaled
        && (words.contains("unixepoch")
            || TimestampDefaultRule.callsStrftime(value)
            || (words.contains("julianday") && value.size() > 4));
  }
}
