package dev.varve.app.commands.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.cli.TableOption;
import dev.varve.app.json.CatalogShapes;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.internal.values.ValueText;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve catalog fingerprint}: prints the fingerprint of a table's current schema. */
@Command(
    description = "Print a table's current fingerprint.",
    footer = "varve catalog fingerprint --table clients --verbose")
public final class CatalogFingerprint implements Action {
  @Mixin private TableOption table = new TableOption();

  @Option(names = "--verbose", description = "Add the hash, the columns and the canonical form.")
  private boolean verbose;

  @Override
  public Exit run(Invocation call) {
    TableInfo info = call.tenant().catalog().describe(table.name());
    Output out = call.out();
    if (!verbose) {
      out.result(CatalogShapes.table(info), Style.PLAIN, info.fingerprint().toString());
    } else if (out.isJson()) {
      out.json(CatalogShapes.tableInFull(info));
    } else {
      TableSchema schema = info.schema();
      out.details(
          CatalogShapes.table(info).with("canonical", new String(schema.snapshot(), UTF_8)));
      out.say(Style.PLAIN, "");
      out.table(schema.columns(), columns(schema));
    }
    return Exit.DONE;
  }

  private static Layout<Column> columns(TableSchema schema) {
    return new Layout<Column>()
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
}
