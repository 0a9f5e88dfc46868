package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.VarveException;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lint rule {@code json-name}: a column whose type, check or default shows that it holds JSON must
 * be named {@code *_json}.
 */
public final class JsonNameRule extends ColumnRule {
  public JsonNameRule() {
    super(
        "json-name",
        LintSeverity.ERROR,
        "A reader should see from a column's name that it must be parsed.",
        "End its name with _json.");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    if (column.snakeName().endsWith("_json")) {
      return Optional.empty();
    }
    String sign =
        column.kind() == TypeKind.JSON
            ? "type"
            : isChecked(column) ? "check" : isJson(column.defaultValue()) ? "default" : null;
    return sign == null
        ? Optional.empty()
        : fault(
            column,
            "holds JSON, as its " + sign + " shows, but is not named *_json",
            "Name it " + column.snakeName() + "_json.");
  }

  /**
   * A check that was meant for a {@code *_json} column, and names this one, is that column's fault.
   */
  private static boolean isChecked(TracedColumn column) {
    return JsonCheckRule.isChecked(column)
        && (column.definition().words().contains("json_valid")
            || column.table().columns().stream()
                .filter(other -> other.snakeName().endsWith("_json"))
                .allMatch(JsonCheckRule::isChecked));
  }

  private static boolean isJson(SqlTokens value) {
    if (value.size() != 1) {
      return Stream.of("json", "json_object", "json_array")
          .anyMatch(function -> value.startsWith(function, "("));
    }
    String text = value.get(0).value();
    try {
      return text.equals("{}")
          || text.equals("[]")
          || ((text.startsWith("{") || text.startsWith("[")) && JsonReader.parse(text) != null);
    } catch (VarveException notJson) {
      return false;
    }
  }
}
