package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Lint rule {@code region-key}: a table that stores signatures must have a nullable TEXT column
 * {@code region_key_id}.
 */
public final class RegionKeyRule extends TableRule {
  private static final String COLUMN = "region_key_id";
  private static final Pattern SIGNED =
      Pattern.compile(
          "(?!(?:e?mail|error|function|method|type|is|has)_)(?:\\w+_)?(?:signature|sig|jws)(?:_(?:b64|base64|hex|bytes|blob|json))?"
              + "|signed_(?:payload|body|blob|bytes|data|document|envelope|jwt|manifest|message|receipt|token)\\w*");

  public RegionKeyRule() {
    super(
        "region-key",
        RuleGroup.TYPES,
        LintSeverity.ERROR,
        "A signature can be checked after a key is rotated, or in another region, only if its row says which key made it.",
        "Add region_key_id TEXT, and let it be null.");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    Optional<TracedColumn> signed =
        table.columns().stream()
            .filter(column -> column.kind() == TypeKind.TEXT || column.kind() == TypeKind.BLOB)
            .filter(column -> SIGNED.matcher(column.snakeName()).matches())
            .findFirst();
    if (signed.isEmpty()) {
      return List.of();
    }
    TracedColumn key = table.column(COLUMN).orElse(null);
    if (key == null) {
      String message =
          "Table "
              + table.name()
              + " holds signed material in "
              + signed.get().name()
              + ", but has no "
              + COLUMN
              + ".";
      return List.of(
          new TableViolation(
              TablePart.column(signed.get().name()), List.of(COLUMN), message, fix()));
    }
    return key.kind() == TypeKind.TEXT && !key.facts().notNull()
        ? List.of()
        : List.of(
            TableViolation.of(
                key,
                "Column "
                    + key
                    + " is "
                    + (key.kind() == TypeKind.TEXT ? "NOT NULL." : key.type() + "."),
                "Declare it TEXT, and let it be null."));
  }
}
