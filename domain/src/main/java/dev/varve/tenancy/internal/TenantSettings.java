package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The settings that were explicitly set for one tenant. They are stored under one key of the
 * tenant's own partition, so a change that prefetches {@link Keyspace#SETTINGS} reads them with no
 * extra round trip and no further lock.
 *
 * @param chosen values as text, by name. A name that only a later release knows is kept.
 */
public record TenantSettings(Map<String, String> chosen) {
  public static final TenantSettings DEFAULTS = new TenantSettings(Map.of());

  public TenantSettings {
    chosen = Collections.unmodifiableMap(new TreeMap<>(chosen));
  }

  /** What a new tenant starts with. */
  public static TenantSettings initial(String tenant) {
    return tenant.equals(TenantNames.DEFAULT)
        ? DEFAULTS.with(Map.of(TenantSetting.BUFFER_RETENTION_DAYS.name(), "30"))
        : DEFAULTS;
  }

  public static TenantSettings read(TenantView view) {
    return decode(view.get(Keyspace.SETTINGS));
  }

  public static TenantSettings decode(@Nullable Bytes stored) {
    if (stored == null) {
      return DEFAULTS;
    }
    ByteReader in = ByteReader.checksummed(stored.array(), "the tenant's settings");
    Map<String, String> chosen = new TreeMap<>();
    while (in.hasMore()) {
      chosen.put(in.text(), in.text());
    }
    return new TenantSettings(chosen);
  }

  public byte[] encode() {
    ByteWriter out = new ByteWriter();
    chosen.forEach((name, value) -> out.text(name).text(value));
    return out.toChecksummedBytes();
  }

  /** The value in force: the chosen one, or else the default if there is one. */
  public <T> Optional<T> find(TenantSetting<T> setting) {
    return Optional.ofNullable(chosen.get(setting.name()))
        .map(setting::parse)
        .or(setting::byDefault);
  }

  /** The value in force of a setting that has a default. */
  public <T> T get(TenantSetting<T> setting) {
    return find(setting).orElseThrow();
  }

  /** The values in force, as text. */
  public Map<String, String> inForce() {
    Map<String, String> values = new TreeMap<>();
    for (TenantSetting<?> setting : TenantSetting.all()) {
      find(setting).ifPresent(value -> values.put(setting.name(), value.toString()));
    }
    return Collections.unmodifiableMap(values);
  }

  /** These settings after a user's changes, each checked. An empty value restores the default. */
  public TenantSettings with(Map<String, String> changes) {
    Map<String, String> next = new TreeMap<>(chosen);
    for (Map.Entry<String, String> change : new TreeMap<>(changes).entrySet()) {
      TenantSetting<?> setting = TenantSetting.named(change.getKey());
      String text = change.getValue().strip();
      if (text.isEmpty()) {
        next.remove(setting.name());
      } else {
        next.put(setting.name(), setting.parse(text).toString());
      }
    }
    return new TenantSettings(next);
  }

  /** For the ledger: each setting that differs from {@code before}, with both its values. */
  public Map<String, Object> changesSince(TenantSettings before) {
    Map<String, Object> changes = new TreeMap<>();
    for (TenantSetting<?> setting : TenantSetting.all()) {
      String name = setting.name();
      if (!Objects.equals(before.chosen.get(name), chosen.get(name))) {
        Map<String, @Nullable String> change = new HashMap<>();
        change.put("from", before.inForce().get(name));
        change.put("to", inForce().get(name));
        changes.put(name, change);
      }
    }
    return changes;
  }
}
