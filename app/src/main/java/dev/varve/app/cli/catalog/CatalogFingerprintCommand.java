package dev.varve.app.cli.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.TableOption;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.TableDetailResponse;
import dev.varve.app.json.TableResponse;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.spi.ValueText;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog fingerprint}: prints the fingerprint of a table's current schema. */
@Command(
    description = "Print a table's current fingerprint.",
    footer = "varve catalog fingerprint --table clients --verbose")
public final class CatalogFingerprintCommand implements CliCommand {
  @Mixin private TableOption table = new TableOption();

  @Option(names = "--verbose", description = "Add the hash, the columns and the canonical form.")
  private boolean verbose;

  @Override
  public ExitStatus run(CommandContext call) {
    TableInfo info = call.tenant().catalog().describe(table.name());
    ResultPrinter out = call.out();
    if (!verbose) {
      out.result(TableResponse.of(info), TextStyle.PLAIN, info.fingerprint().toString());
    } else if (out.isJson()) {
      out.json(TableDetailResponse.of(info));
    } else {
      TableSchema schema = info.schema();
      out.details(new CanonicalTable(TableResponse.of(info), new String(schema.snapshot(), UTF_8)));
      out.say(TextStyle.PLAIN, "");
      out.table(schema.columns(), columns(schema));
      info.policies().forEach(policy -> out.say(TextStyle.PLAIN, policy));
    }
    return ExitStatus.DONE;
  }

  private static TextTable<Column> columns(TableSchema schema) {
    return new TextTable<Column>()
        .column("COLUMN", Column::name)
        .column("TYPE", Column::type)
        .column("KEY", column -> placeInKey(schema, column))
        .column("NULL", column -> column.isNotNull() ? "no" : "yes")
        .column(
            "DEFAULT",
            column ->
                column.defaultValue() == null
                    ? column.defaultSql()
                    : ValueText.literal(column.defaultValue()));
  }

  private static String placeInKey(TableSchema schema, Column column) {
    int place = schema.primaryKey().indexOf(column.name()) + 1;
    return place == 0 ? "" : Integer.toString(place);
  }

  /** A table with the text that its fingerprint is computed from. */
  private record CanonicalTable(@JsonUnwrapped TableResponse table, String canonical) {}
}
