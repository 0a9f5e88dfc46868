package dev.varve.app.json;

import dev.varve.error.internal.InvalidValueException;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Usage;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tenants as JSON. */
public final class TenantJsonMapper {
  private TenantJsonMapper() {}

  public static JsonMap tenant(TenantInfo tenant) {
    return JsonMap.of("tenant", tenant.name())
        .with("created_at", tenant.createdAt())
        .with("created_by", tenant.createdBy())
        .with("settings", tenant.settings())
        .with("usage", usage(tenant.usage()));
  }

  public static JsonMap usage(Usage usage) {
    return JsonMap.of("stored_bytes", usage.storedBytes())
        .with("tables", usage.tables())
        .with("rows", usage.rows())
        .with("readings", usage.readings())
        .with("pending_events", usage.pendingEvents());
  }

  /** The changes in {@code {"settings": {...}}}. A null restores the default. */
  public static Map<String, String> parseSettings(@Nullable Object tree) {
    if (!(tree instanceof Map<?, ?> body
        && body.size() == 1
        && body.get("settings") instanceof Map<?, ?> members)) {
      throw new InvalidValueException(
          "it is not an object of settings", "Send {\"settings\": {\"max_tables\": 50}}");
    }
    Map<String, String> settings = new HashMap<>();
    members.forEach(
        (name, value) -> settings.put(String.valueOf(name), Objects.toString(value, "")));
    return settings;
  }
}
