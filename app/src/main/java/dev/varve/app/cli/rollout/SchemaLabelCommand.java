package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.replication.spi.SchemaReport;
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
public final class SchemaLabelCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The node's file.")
  private Path db = Path.of("");

  @Parameters(paramLabel = "NAME", description = "The migration's name.")
  private String name = "";

  @Override
  public ExitStatus run(CommandContext call) {
    SchemaReport report = NodeFileOpener.ofNode(call, db, replica -> replica.label(name));
    call.out()
        .result(
            NodeSchemaResult.of(report),
            TextStyle.PLAIN,
            "Version " + report.version() + " is " + name + ".");
    return ExitStatus.DONE;
  }
}
