package dev.varve.rollout.spi;

import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
import java.time.Duration;
import java.util.Map;

/**
 * The settings for parking, replaying and expiring events. A tenant's settings and a node's options
 * have the same names.
 */
public record EventPolicy(
    boolean requireVersion, boolean autoReplay, Duration ttl, long threshold) {
  /** The policy with these values of tenant settings, by name. An empty value means the default. */
  public static EventPolicy parse(Map<String, String> values) {
    return of(TenantSettings.DEFAULTS.with(values));
  }

  public static EventPolicy of(TenantSettings settings) {
    return new EventPolicy(
        settings.get(TenantSetting.REQUIRE_VERSION_IN_EVENTS),
        settings.get(TenantSetting.AUTO_REPLAY),
        settings.get(TenantSetting.PENDING_EVENT_TTL).duration(),
        settings.get(TenantSetting.PENDING_EVENT_ALERT_THRESHOLD));
  }
}
