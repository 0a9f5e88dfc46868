package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.NodeShapes;
import dev.varve.app.output.Style;
import dev.varve.rollout.internal.node.SchemaReport;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/**
 * {@code varve schema label}: records the name of the migration that produced a node's current
 * schema.
 */
@Command(
    description = "Name the migration that gave a node's file the schema that it has now.",
    footer = "varve schema label --db shop.db 0042_add_email")
public final class SchemaLabel implements Action {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The node's file.")
  private Path db = Path.of("");

  @Parameters(paramLabel = "NAME", description = "The migration's name.")
  private String name = "";

  @Override
  public Exit run(Invocation call) {
    SchemaReport report = OpenFile.ofNode(call, db, replica -> replica.label(name));
    call.out()
        .result(
            NodeShapes.schema(report),
            Style.PLAIN,
            "Version " + report.version() + " is " + name + ".");
    return Exit.DONE;
  }
}
