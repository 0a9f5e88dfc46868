package dev.varve.app.commands.imports;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Style;
import dev.varve.app.sources.SourceArgument;
import dev.varve.imports.internal.Drift;
import dev.varve.ports.internal.sql.SqlEngine;
import dev.varve.schema.SchemaChange;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/**
 * {@code varve catalog drift}: compares an SQL database, a script or migrations with the catalog.
 */
@Command(
    description =
        "Compare a database, a script or migrations with the catalog. Exits 1 if they differ.",
    footer = "varve catalog drift shop.db")
public final class CatalogDrift implements Action {
  private static final Layout<Drift> LAYOUT =
      new Layout<Drift>()
          .column("TABLE", Drift::table)
          .column("FROM THE CATALOG TO THE SOURCE", Drift::description, drift -> Style.WARNING);

  @Mixin private SourceArgument source = new SourceArgument();

  @Override
  public Exit run(Invocation call) {
    List<Drift> drift =
        source.read(
            call, SqlEngine.Access.READ, found -> Drift.between(call.tenant().catalog(), found));
    call.out().list(drift.stream(), CatalogDrift::shape, LAYOUT);
    if (drift.isEmpty()) {
      call.out().say(Style.GOOD, "No drift: the source and the catalog agree.");
    }
    return Exit.foundIf(!drift.isEmpty());
  }

  private static Shape shape(Drift drift) {
    SchemaChange change = drift.change();
    return Shape.of("table", drift.table())
        .with("kind", change == null ? drift.kind() : change.kind())
        .with("column", change == null ? null : change.column())
        .with("index", change == null ? null : change.index())
        .with("description", drift.description());
  }
}
