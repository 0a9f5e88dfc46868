package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Lint rule {@code boolean}: a boolean column must be an INTEGER named {@code is_*} or {@code
 * has_*}, with a CHECK for 0 or 1.
 */
public final class BooleanColumnRule extends ColumnRule {
  private static final Set<String> ZERO_OR_ONE =
      Set.of(
          "? IN (0, 1)",
          "? IN (1, 0)",
          "? IN (FALSE, TRUE)",
          "? IN (TRUE, FALSE)",
          "? = 0 OR ? = 1");
  private static final Set<String> WORDS =
      Set.of("? in ('true', 'false')", "? in ('false', 'true')");

  /** A choice among three words or more, of which 'false' may be one. */
  private static final Pattern CHOICE = Pattern.compile("\\? IN \\('[^']*', '[^']*', '.*\\)");

  /** Names that, with a default of 0 or 1, are hardly ever those of a count. */
  private static final Pattern FLAG =
      Pattern.compile(
          "(?:can|allow|require|should)_\\w+|(?:\\w+_)?(?:enabled|disabled|verified)|active|archived|deleted|draft|hidden|locked|published|redacted");

  public BooleanColumnRule() {
    super(
        "boolean",
        LintSeverity.ERROR,
        "SQLite has no boolean type: unchecked, a flag takes any value, and the text 'true' counts as false.",
        "Declare it INTEGER, name it is_* or has_*, and add CHECK (... IN (0,1)).");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    List<String> demands = column.checkConditions();
    SqlTokens value = column.defaultValue();
    String word = value.size() == 1 ? SqlToken.fold(value.get(0).value()) : "";
    boolean choice = demands.stream().anyMatch(CHOICE.asMatchPredicate());
    boolean spelled = !choice && (word.equals("true") || word.equals("false"));
    boolean named = column.snakeName().startsWith("is_") || column.snakeName().startsWith("has_");
    boolean checked = !Collections.disjoint(demands, ZERO_OR_ONE);
    boolean flag =
        (word.equals("0") || word.equals("1")) && FLAG.matcher(column.snakeName()).matches();
    if (!named
        && !checked
        && !spelled
        && !flag
        && column.kind() != TypeKind.BOOLEAN
        && demands.stream().map(SqlToken::fold).noneMatch(WORDS::contains)) {
      return Optional.empty();
    }
    List<String> problems = new ArrayList<>();
    if (column.kind() != TypeKind.INTEGER) {
      problems.add("is " + column.type());
    }
    if (!named) {
      problems.add("is not named is_* or has_*");
    }
    if (!checked && !demands.contains("? BETWEEN 0 AND 1")) {
      problems.add("has no CHECK for 0 or 1");
    }
    if (spelled && value.get(0).kind() != SqlToken.Kind.WORD) {
      problems.add("defaults to the text '" + word + "'");
    }
    String name = named ? column.name() : "is_" + column.snakeName();
    return problems.isEmpty()
        ? Optional.empty()
        : fault(
            column,
            "is a boolean, but " + String.join("; ", problems),
            "Declare it " + name + " INTEGER CHECK (" + name + " IN (0,1)).");
  }
}
