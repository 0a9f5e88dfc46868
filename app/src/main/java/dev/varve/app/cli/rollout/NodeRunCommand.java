package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.adapters.nats.spi.NatsAddress;
import dev.varve.adapters.nats.spi.NatsBus;
import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.DurationArguments;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.service.StopSignal;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.replication.spi.NodeAdmin;
import dev.varve.replication.spi.NodeHealth;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.RunningNode;
import dev.varve.replication.spi.SchemaReport;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * {@code varve node run}: replicates an application's SQLite file with other nodes over NATS, until
 * stopped.
 */
@Command(
    description = {
      "Exchange an application's row changes with other nodes, until SIGTERM or Ctrl-C.",
      "The application goes on using its SQLite file, and runs its own migrations."
    },
    footer = "varve node run --db shop.db --id east --nats nats://127.0.0.1:4222 --port 7420")
public final class NodeRunCommand implements CliCommand {
  @Option(names = "--db", required = true, paramLabel = "FILE", description = "The SQLite file.")
  private Path db = Path.of("");

  @Option(
      names = "--id",
      required = true,
      paramLabel = "NAME",
      description = "This node's name, which no other node has.")
  private String id = "";

  @Mixin private BusOptions bus = new BusOptions();

  @Option(
      names = "--tables",
      split = ",",
      paramLabel = "TABLE",
      description = "Only these. Default: every table with a primary key.")
  private List<String> tables = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "Serve /health and /metrics on this port; 0 takes a free one.")
  private @Nullable Integer port;

  @Option(names = "--host", paramLabel = "HOST", description = "Their address. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--migration",
      paramLabel = "NAME",
      description = "A name for the schema that the file has now.")
  private @Nullable String migration;

  @Option(
      names = "--publish-interval",
      paramLabel = "DURATION",
      description = "How often to say that the node is alive. Default: 5s.")
  private Duration interval = Duration.ofSeconds(5);

  @Option(
      names = "--compare-interval",
      paramLabel = "DURATION",
      description =
          "How often to compare the file's rows with each other node's; 0s for never. Default: 60s.")
  private @Nullable String compareInterval;

  @Option(
      names = "--retention",
      paramLabel = "DURATION",
      description = "How long the stream keeps changes, if this node makes it. Default: 30d.")
  private Duration retention = Duration.ofDays(30);

  @Option(
      names = "--accept-gap",
      description =
          "Go on, this once, though the stream has lost changes or the file was restored.")
  private boolean acceptGap;

  @Mixin private PolicyOptions policy = new PolicyOptions();

  @Override
  public ExitStatus run(CommandContext call) {
    NodeOptions.checkName("node name", id);
    if (interval.toMillis() < 100
        || retention.toSeconds() < 1
        || Math.max(interval.toDays(), retention.toDays()) > 36_500) {
      throw Errors.invalid(
          "use this --publish-interval or --retention",
          "they run from 100ms and from 1s to a hundred years",
          "Give another");
    }
    return NodeFileOpener.use(call, db, admin -> run(call, admin));
  }

  private ExitStatus run(CommandContext call, NodeAdmin admin) {
    NodeOptions last = admin.options();
    NatsAddress address = bus.address(call, last);
    NodeOptions options =
        new NodeOptions(
            id,
            address.toString(),
            bus.stream(last),
            tables.stream().map(String::strip).filter(name -> !name.isEmpty()).toList(),
            policy.includesVersion(call.settings()),
            interval,
            policy.policy(call.settings()),
            compareInterval(call));
    try (StopSignal stop = new StopSignal();
        NodeEndpoints endpoints = port == null ? null : NodeEndpoints.bind(host, port);
        EventBus nats =
            NatsBus.forNode(address, options.stream(), retention, call.notices()::warn)) {
      RunningNode node = admin.start(nats, options, acceptGap, call.notices()::note);
      if (migration != null) {
        node.label(migration);
      }
      node.step();
      announce(
          call, node.health(), options, endpoints == null ? null : endpoints.serve(node::health));
      node.run(stop::wasReceived);
    } catch (EventBusException failure) {
      throw BusOptions.unusable(address, failure);
    }
    return ExitStatus.DONE;
  }

  private Duration compareInterval(CommandContext call) {
    String text =
        Objects.requireNonNullElse(
            call.settings().get("node.compare_interval", compareInterval), "60s");
    Duration parsed = DurationArguments.matches(text) ? DurationArguments.parse(text) : null;
    if (parsed == null
        || parsed.toDays() > 36_500
        || (!parsed.isZero() && parsed.toMillis() < 100)) {
      throw Errors.invalid(
          "use the compare interval " + Errors.quote(text),
          "it is not 0s, or a duration from 100ms to a hundred years",
          "Give one such as 60s");
    }
    return parsed;
  }

  private void announce(
      CommandContext call, NodeHealth health, NodeOptions options, @Nullable String url) {
    SchemaReport schema = health.schema();
    Set<String> watched = schema.watched().keySet();
    call.out()
        .result(
            new StartedNode(
                NodeSchemaResult.of(schema), options.bus(), options.stream(), watched, url),
            TextStyle.GOOD,
            "Node %s is watching %s of %s, on the stream %s at %s."
                .formatted(
                    id,
                    HumanFormat.count(watched.size(), "table", "tables"),
                    db,
                    options.stream(),
                    options.bus()));
    if (url != null) {
      call.out().say(TextStyle.PLAIN, "See " + url + "/health and " + url + "/metrics");
    }
    call.out().flush();
  }

  /** A node that has started. The URL is null unless it serves health and metrics. */
  private record StartedNode(
      @JsonUnwrapped NodeSchemaResult schema,
      String nats,
      String stream,
      Set<String> tables,
      @Nullable String url) {}
}
