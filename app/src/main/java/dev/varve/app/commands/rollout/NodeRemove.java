package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.error.VarveException;
import dev.varve.rollout.internal.node.Cluster;
import dev.varve.rollout.internal.node.NodeOptions;
import dev.varve.rollout.internal.node.Replica;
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
public final class NodeRemove implements Action {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Option(names = "--force", description = "Even if that loses parked events or unsent writes.")
  private boolean force;

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public Exit run(Invocation call) {
    NodeOptions last =
        OpenFile.use(
            call,
            db,
            file -> {
              Replica replica = Replica.visit(file, OpenFile.host(call));
              replica.remove(force);
              return replica.options();
            });
    boolean wasNode = !last.id().isEmpty();
    call.out()
        .result(
            Shape.of("removed", wasNode),
            Style.PLAIN,
            wasNode
                ? "Removed Varve's triggers and tables from " + db + "."
                : db + " has nothing of Varve's.");
    try {
      if (wasNode) {
        bus.visit(call, last, nats -> Cluster.forget(nats, last.id()));
      }
    } catch (VarveException unreachable) {
      call.notices().warn(unreachable.getMessage());
    }
    return Exit.DONE;
  }
}
