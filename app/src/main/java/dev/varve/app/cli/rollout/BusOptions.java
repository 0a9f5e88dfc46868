package dev.varve.app.cli.rollout;

import dev.varve.adapters.nats.spi.NatsAddress;
import dev.varve.adapters.nats.spi.NatsBus;
import dev.varve.app.cli.CommandContext;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.replication.spi.NodeOptions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The options that name the NATS server and stream through which nodes replicate, as a picocli
 * mixin.
 */
final class BusOptions {
  @Option(
      names = "--nats",
      paramLabel = "URL",
      description = "A NATS server with JetStream, or several with commas. Default: nats.url.")
  private @Nullable String url;

  @Option(
      names = "--nats-creds",
      paramLabel = "FILE",
      description = "A NATS credentials file. Default: nats.creds.")
  private @Nullable String credentials;

  @Mixin private NatsTlsOptions tls = new NatsTlsOptions();

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "The stream that the nodes share. Default: the file's last, or varve.")
  private @Nullable String stream;

  /** {@code last} holds the options of the node's previous run on this file, if there was one. */
  NatsAddress address(CommandContext call, @Nullable NodeOptions last) {
    String given = call.settings().get("nats.url", url);
    String urls = given != null || last == null ? Objects.toString(given, "") : last.bus();
    String creds = call.settings().get("nats.creds", credentials);
    if (creds != null && !Files.isRegularFile(Path.of(creds))) {
      throw Errors.notFound("read " + creds, "there is no such file", "Correct --nats-creds");
    }
    return NatsAddress.parse(urls, creds == null ? null : Path.of(creds), tls.context(call))
        .orElseThrow(
            () ->
                Errors.invalid(
                    "find NATS",
                    urls.isEmpty()
                        ? "no URL is given"
                        : "its URL is not nats://HOST:PORT or tls://HOST:PORT",
                    "Give one such as --nats nats://127.0.0.1:4222"));
  }

  String stream(@Nullable NodeOptions last) {
    String fallback = last == null || last.stream().isEmpty() ? "varve" : last.stream();
    return NodeOptions.checkName("stream name", Objects.requireNonNullElse(stream, fallback));
  }

  /**
   * Connects to the event bus without creating or reconfiguring its stream, and runs {@code work}.
   */
  <T> T withBus(CommandContext call, @Nullable NodeOptions last, Function<EventBus, T> work) {
    NatsAddress address = address(call, last);
    try (EventBus bus = NatsBus.forInspection(address, stream(last))) {
      return work.apply(bus);
    } catch (EventBusException failure) {
      throw unusable(address, failure);
    }
  }

  static VarveException unusable(NatsAddress address, EventBusException failure) {
    return Errors.cannot(
        ErrorCode.UNAVAILABLE,
        "use NATS at " + address,
        failure.getMessage(),
        failure.getMessage().contains("certificate")
            ? "Check the host in --nats, and --nats-ca, --nats-cert and --nats-key"
            : "Check --nats and --stream, and that `nats-server -js` is running");
  }
}
