package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.error.spi.Errors;
import dev.varve.replication.spi.ClusterSchemas;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve node forget}: removes a retired replication node from the cluster's list. */
@Command(
    description =
        "Take a node that is gone for good off the cluster's list. One that runs comes back.",
    footer = "varve node forget --id west --nats nats://127.0.0.1:4222")
public final class NodeForgetCommand implements CliCommand {
  @Option(names = "--id", required = true, paramLabel = "NAME", description = "The node's name.")
  private String id = "";

  @Mixin private BusOptions bus = new BusOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    if (!bus.withBus(call, null, nats -> ClusterSchemas.forget(nats, id))) {
      throw Errors.notFound(
          "forget node " + Errors.quote(id),
          "none has that name",
          "See `varve schema status --cluster`");
    }
    call.out().result(new ForgottenNode(id), TextStyle.PLAIN, "Forgot node " + id + ".");
    return ExitStatus.DONE;
  }

  /** The name of the node that was taken off the cluster's list. */
  private record ForgottenNode(String forgotten) {}
}
