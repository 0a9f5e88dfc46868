package dev.varve.rollout.internal;

import dev.varve.tenancy.internal.Setting;
import dev.varve.tenancy.internal.TenantSettings;
import java.time.Duration;

/**
 * The settings for parking, replaying and expiring events. A tenant's settings and a node's options
 * have the same names.
 */
public record Policy(boolean requireVersion, boolean autoReplay, Duration ttl, long threshold) {
  public static Policy of(TenantSettings settings) {
    return new Policy(
        settings.get(Setting.REQUIRE_VERSION_IN_EVENTS),
        settings.get(Setting.AUTO_REPLAY),
        settings.get(Setting.PENDING_EVENT_TTL).duration(),
        settings.get(Setting.PENDING_EVENT_ALERT_THRESHOLD));
  }
}
