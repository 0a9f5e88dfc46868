package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code json-schema-ref}: warns when no comment names the schema of a {@code *_json}
 * column's content.
 */
public final class JsonSchemaRefRule extends ColumnRule {
  /** "Schema: X", "schema is X", a schema's file or address, or the schema of a named thing. */
  private static final Pattern NAMES_A_SCHEMA =
      Pattern.compile(
          "(?i:\\b(?:schemas?|shape)\\b[^:=]{0,60}[:=]\\s*\\S|\\bschema is \\S|\\w\\.json\\b|https?://\\S*schema|\\bschemas?/\\w)"
              + "|\\b[Ss]chema\\s+\\S*(?:[a-z][A-Z]|\\w[./@]\\w|[-_]v\\d)|[a-z][A-Z]\\w*`? schema\\b");

  /** The name of a type, such as WebhookEvent, or a path. */
  private static final Pattern NAMES_A_TYPE =
      Pattern.compile("\\b[A-Z][a-z]+[A-Z]|\\w/\\w+[./]\\w|(?i:(?<!no )\\bschema\\b)");

  public JsonSchemaRefRule() {
    super(
        "json-schema-ref",
        LintSeverity.WARNING,
        "The table does not say what is inside a JSON column, so the file must.",
        "Name the schema of its content in the file's leading comment.");
  }

  @Override
  protected Optional<TableViolation> check(TracedColumn column, ContractSettings contract) {
    // The shape of an audit payload goes by its event_type.
    boolean needless =
        !column.snakeName().endsWith("_json")
            || (column.table().isAudit() && column.key().equals("payload_json"))
            || column.places().stream()
                .flatMap(
                    location ->
                        Stream.concat(
                            SourceLocation.prose(location.header()),
                            SourceLocation.prose(location.comments())))
                .anyMatch(line -> describes(line, column));
    return needless
        ? Optional.empty()
        : fault(
            column,
            "holds JSON whose schema the leading comment does not name",
            "Start the file with -- " + column.name() + " schema: <a file, an address or a type>");
  }

  private static boolean describes(String line, TracedColumn column) {
    if (SqlToken.fold(line).contains(column.key())) {
      return NAMES_A_SCHEMA.matcher(line).find() || NAMES_A_TYPE.matcher(line).find();
    }
    return NAMES_A_SCHEMA.matcher(line).find() && !line.contains("_json");
  }
}
