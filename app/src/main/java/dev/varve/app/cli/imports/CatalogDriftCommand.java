package dev.varve.app.cli.imports;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.imports.spi.SchemaDrift;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.schema.SchemaChange;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * {@code varve catalog drift}: compares an SQL database, a script or migrations with the catalog.
 */
@Command(
    description =
        "Compare a database, a script or migrations with the catalog. Exits 1 if they differ.",
    footer = "varve catalog drift shop.db")
public final class CatalogDriftCommand implements CliCommand {
  private static final TextTable<SchemaDrift> LAYOUT =
      new TextTable<SchemaDrift>()
          .column("TABLE", SchemaDrift::table)
          .column(
              "FROM THE CATALOG TO THE SOURCE",
              SchemaDrift::description,
              drift -> TextStyle.WARNING);

  @Mixin private SourceArgument source = new SourceArgument();

  @Override
  public ExitStatus run(CommandContext call) {
    List<SchemaDrift> drift =
        source.read(
            call,
            SqlEngine.Access.READ,
            found -> SchemaDrift.between(call.tenant().catalog(), found));
    call.out().list(drift.stream(), DriftResult::of, LAYOUT);
    if (drift.isEmpty()) {
      call.out().say(TextStyle.GOOD, "No drift: the source and the catalog agree.");
    }
    return ExitStatus.foundIf(!drift.isEmpty());
  }

  /** One difference between the catalog and the source. */
  private record DriftResult(
      String table,
      String kind,
      @Nullable String column,
      @Nullable String index,
      String description) {
    static DriftResult of(SchemaDrift drift) {
      SchemaChange change = drift.change();
      return new DriftResult(
          drift.table(),
          JsonValues.word(change == null ? drift.kind() : change.kind()),
          change == null ? null : change.column(),
          change == null ? null : change.index(),
          drift.description());
    }
  }
}
