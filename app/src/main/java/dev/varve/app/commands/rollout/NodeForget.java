package dev.varve.app.commands.rollout;

import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.error.internal.Errors;
import dev.varve.rollout.internal.node.Cluster;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve node forget}: removes a retired replication node from the cluster's list. */
@Command(
    description =
        "Take a node that is gone for good off the cluster's list. One that runs comes back.",
    footer = "varve node forget --id west --nats nats://127.0.0.1:4222")
public final class NodeForget implements Action {
  @Option(names = "--id", required = true, paramLabel = "NAME", description = "The node's name.")
  private String id = "";

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public Exit run(Invocation call) {
    if (!bus.visit(call, null, nats -> Cluster.forget(nats, id))) {
      throw Errors.notFound(
          "forget node " + Errors.quote(id),
          "none has that name",
          "See `varve schema status --cluster`");
    }
    call.out().result(Shape.of("forgotten", id), Style.PLAIN, "Forgot node " + id + ".");
    return Exit.DONE;
  }
}
