package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CliSettings;
import dev.varve.error.spi.Errors;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The options for how a replication node versions, parks and replays events, as a picocli mixin.
 * Each can also be set in the environment, or under {@code [node]} in {@code config.toml}.
 */
final class PolicyOptions {
  @Option(
      names = "--include-version-in-events",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "true|false",
      description = "Send the schema's version and the table's hash. Default: true.")
  private @Nullable String includeVersion;

  @Option(
      names = "--require-version-in-events",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "true|false",
      description = "Reject events that have neither. Default: false.")
  private @Nullable String requireVersion;

  @Option(
      names = "--auto-replay",
      arity = "0..1",
      fallbackValue = "true",
      paramLabel = "true|false",
      description = "Replay parked events when the schema changes. Default: true.")
  private @Nullable String autoReplay;

  @Option(
      names = "--pending-event-ttl",
      paramLabel = "DURATION",
      description = "When a parked event is marked expired. Default: 168h.")
  private @Nullable String ttl;

  @Option(
      names = "--pending-event-alert-threshold",
      paramLabel = "N",
      description = "More parked events than this in a table degrade health. Default: 1000.")
  private @Nullable String threshold;

  boolean includesVersion(CliSettings settings) {
    boolean includes =
        settings
            .choice("node.include_version_in_events", includeVersion, "true", "false")
            .equals("true");
    if (!includes && policy(settings).requireVersion()) {
      throw Errors.invalid(
          "require versions in events without including them",
          "nodes that are set up alike would reject each other's",
          "Include them on every node first");
    }
    return includes;
  }

  EventPolicy policy(CliSettings settings) {
    Map<String, String> chosen = new HashMap<>();
    BiConsumer<TenantSetting<?>, @Nullable String> choose =
        (setting, flag) ->
            chosen.put(
                setting.name(), Objects.toString(settings.get("node." + setting.name(), flag), ""));
    choose.accept(TenantSetting.REQUIRE_VERSION_IN_EVENTS, requireVersion);
    choose.accept(TenantSetting.AUTO_REPLAY, autoReplay);
    choose.accept(TenantSetting.PENDING_EVENT_TTL, ttl);
    choose.accept(TenantSetting.PENDING_EVENT_ALERT_THRESHOLD, threshold);
    return EventPolicy.parse(chosen);
  }
}
