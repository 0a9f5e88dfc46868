package dev.varve.contract.internal.types;

import dev.varve.contract.internal.rule.ColumnRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Token;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Lint rule {@code json-schema-ref}: warns when no comment names the schema of a {@code *_json}
 * column's content.
 */
public final class JsonSchemaRef extends ColumnRule {
  /** "Schema: X", "schema is X", a schema's file or address, or the schema of a named thing. */
  private static final Pattern NAMES_A_SCHEMA =
      Pattern.compile(
          "(?i:\\b(?:schemas?|shape)\\b[^:=]{0,60}[:=]\\s*\\S|\\bschema is \\S|\\w\\.json\\b|https?://\\S*schema|\\bschemas?/\\w)"
              + "|\\b[Ss]chema\\s+\\S*(?:[a-z][A-Z]|\\w[./@]\\w|[-_]v\\d)|[a-z][A-Z]\\w*`? schema\\b");

  /** The name of a type, such as WebhookEvent, or a path. */
  private static final Pattern NAMES_A_TYPE =
      Pattern.compile("\\b[A-Z][a-z]+[A-Z]|\\w/\\w+[./]\\w|(?i:(?<!no )\\bschema\\b)");

  public JsonSchemaRef() {
    super(
        "json-schema-ref",
        Severity.WARNING,
        "The table does not say what is inside a JSON column, so the file must.",
        "Name the schema of its content in the file's leading comment.");
  }

  @Override
  protected Optional<Fault> check(Column column, Contract contract) {
    // The shape of an audit payload goes by its event_type.
    boolean needless =
        !column.snakeName().endsWith("_json")
            || (column.table().isAudit() && column.key().equals("payload_json"))
            || column.places().stream()
                .flatMap(
                    place ->
                        Stream.concat(Place.prose(place.header()), Place.prose(place.comments())))
                .anyMatch(line -> describes(line, column));
    return needless
        ? Optional.empty()
        : fault(
            column,
            "holds JSON whose schema the leading comment does not name",
            "Start the file with -- " + column.name() + " schema: <a file, an address or a type>");
  }

  private static boolean describes(String line, Column column) {
    if (Token.fold(line).contains(column.key())) {
      return NAMES_A_SCHEMA.matcher(line).find() || NAMES_A_TYPE.matcher(line).find();
    }
    return NAMES_A_SCHEMA.matcher(line).find() && !line.contains("_json");
  }
}
