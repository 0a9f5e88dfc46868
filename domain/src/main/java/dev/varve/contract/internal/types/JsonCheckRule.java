package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lint rule {@code json-check}: a {@code *_json} column must be TEXT with a {@code json_valid}
 * check.
 */
public final class JsonCheckRule extends ColumnRule {
  private static final Pattern VALID =
      Pattern.compile(
          "(?:1 = |CASE WHEN \\? IS NULL THEN (?:1|TRUE) ELSE )?"
              + "json_valid\\((?:\\?|(?:coalesce|ifnull)\\(\\?, '[^']*'\\))(?:, \\w+)?\\)"
              + "(?: (?:=|IS) (?:1|TRUE)| (?:>|<>) 0)?(?: END)?");

  public JsonCheckRule() {
    super(
        "json-check",
        LintSeverity.ERROR,
        "One malformed value makes every query that reads the column as JSON fail.",
        "Declare it TEXT, with CHECK (json_valid(...)) on that column.");
  }

  /** Whether the engine refuses a value of this column that is not JSON. */
  public static boolean isChecked(TracedColumn column) {
    if (column.table().dialect() == Dialect.SQLITE) {
      return column.checkConditions().stream().anyMatch(VALID.asMatchPredicate());
    }
    return column.kind() == TypeKind.JSON
        || column.table().facts().checks().stream()
            .map(check -> SqlTokens.of(check, Dialect.POSTGRESQL).words())
            .anyMatch(
                words ->
                    words.contains(column.key())
                        && !Collections.disjoint(words, Set.of("json", "jsonb", "json_valid")));
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    if (!column.snakeName().endsWith("_json")) {
      return Optional.empty();
    }
    String fix = "Declare it TEXT CHECK (json_valid(" + column.name() + ")).";
    if (column.kind() != TypeKind.TEXT) {
      return fault(column, "holds JSON, but is " + column.type() + ", not TEXT", fix);
    }
    return isChecked(column) ? Optional.empty() : fault(column, "has no json_valid check", fix);
  }
}
