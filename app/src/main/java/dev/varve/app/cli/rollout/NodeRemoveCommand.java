package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.error.VarveException;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.NodeAdmin;
import dev.varve.replication.spi.NodeOptions;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve node remove}: removes Varve's triggers and tables from a SQLite file, and its node
 * from the cluster's list.
 */
@Command(
    description = {
      "Remove Varve's triggers and tables from a file, and its node from the cluster's list.",
      "Stop the node first. The application's own tables and rows stay as they are."
    },
    footer = "varve node remove --db shop.db")
public final class NodeRemoveCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Option(names = "--force", description = "Even if that loses parked events or unsent writes.")
  private boolean force;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    return NodeFileOpener.use(call, db, admin -> remove(call, admin));
  }

  private ExitStatus remove(CommandContext call, NodeAdmin admin) {
    NodeOptions last = admin.options();
    boolean removed = admin.remove(force);
    call.out()
        .result(
            new RemovedNode(removed),
            TextStyle.PLAIN,
            removed
                ? "Removed Varve's triggers and tables from " + db + "."
                : db + " has nothing of Varve's.");
    try {
      if (admin.isNode()) {
        bus.withBus(call, last, nats -> ClusterSchemas.forget(nats, last.id()));
      }
    } catch (VarveException unreachable) {
      call.notices().warn(unreachable.getMessage());
    }
    return ExitStatus.DONE;
  }

  /** Whether the file had Varve's triggers and tables to remove. */
  private record RemovedNode(boolean removed) {}
}
