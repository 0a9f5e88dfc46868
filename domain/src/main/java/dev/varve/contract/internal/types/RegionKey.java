package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Part;
import dev.varve.contract.internal.trace.Table;
import dev.varve.contract.internal.trace.TypeKind;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Lint rule {@code region-key}: a table that stores signatures must have a nullable TEXT column
 * {@code region_key_id}.
 */
public final class RegionKey extends TableRule {
  private static final String COLUMN = "region_key_id";
  private static final Pattern SIGNED =
      Pattern.compile(
          "(?!(?:e?mail|error|function|method|type|is|has)_)(?:\\w+_)?(?:signature|sig|jws)(?:_(?:b64|base64|hex|bytes|blob|json))?"
              + "|signed_(?:payload|body|blob|bytes|data|document|envelope|jwt|manifest|message|receipt|token)\\w*");

  public RegionKey() {
    super(
        "region-key",
        Group.TYPES,
        Severity.ERROR,
        "A signature can be checked after a key is rotated, or in another region, only if its row says which key made it.",
        "Add region_key_id TEXT, and let it be null.");
  }

  @Override
  public List<Fault> check(Edit edit, Contract contract) {
    Table table = edit.table();
    Optional<Column> signed =
        table.columns().stream()
            .filter(column -> column.kind() == TypeKind.TEXT || column.kind() == TypeKind.BLOB)
            .filter(column -> SIGNED.matcher(column.snakeName()).matches())
            .findFirst();
    if (signed.isEmpty()) {
      return List.of();
    }
    Column key = table.column(COLUMN).orElse(null);
    if (key == null) {
      String message =
          "Table "
              + table.name()
              + " holds signed material in "
              + signed.get().name()
              + ", but has no "
              + COLUMN
              + ".";
      return List.of(new Fault(Part.column(signed.get().name()), List.of(COLUMN), message, fix()));
    }
    return key.kind() == TypeKind.TEXT && !key.facts().notNull()
        ? List.of()
        : List.of(
            Fault.of(
                key,
                "Column "
                    + key
                    + " is "
                    + (key.kind() == TypeKind.TEXT ? "NOT NULL." : key.type() + "."),
                "Declare it TEXT, and let it be null."));
  }
}
