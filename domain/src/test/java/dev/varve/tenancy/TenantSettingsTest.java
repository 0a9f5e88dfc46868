package dev.varve.tenancy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.ledger.LedgerEntry;
import dev.varve.testing.InMemoryFixture;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TenantSettingsTest extends InMemoryFixture {
  private final Tenants tenants = varve.tenants();

  private static Map<String, String> defaultsAnd(String... namesAndValues) {
    Map<String, String> settings = new HashMap<>();
    settings.put("auto_replay", "true");
    settings.put("max_clock_skew_seconds", "60");
    settings.put("pending_event_alert_threshold", "1000");
    settings.put("pending_event_ttl", "168h");
    settings.put("require_version_in_events", "false");
    for (int i = 0; i < namesAndValues.length; i += 2) {
      settings.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return settings;
  }

  @Test
  void onlyTheDefaultTenantStartsWithABufferRetention() {
    assertThat(tenants.list().map(TenantInfo::settings))
        .containsExactly(defaultsAnd(), defaultsAnd("buffer_retention_days", "30"));
  }

  @Test
  void aChangeIsKeptAndRecordedOnce() {
    Map<String, String> changes =
        Map.of("retention_class", "Transient", "max_clock_skew_seconds", "05");
    TenantInfo changed = tenants.set("acme", changes);
    tenants.set("acme", changes);

    assertThat(changed).isEqualTo(open(store, 2).tenants().describe("acme"));
    assertThat(changed.settings())
        .isEqualTo(defaultsAnd("max_clock_skew_seconds", "5", "retention_class", "transient"));
    assertThat(acme.ledger().entries(2, 9).map(LedgerEntry::payloadJson))
        .containsExactly(
            "{\"settings\":{\"max_clock_skew_seconds\":{\"from\":\"60\",\"to\":\"5\"},"
                + "\"retention_class\":{\"from\":null,\"to\":\"transient\"}}}");
  }

  @Test
  void anEmptyValueRestoresTheDefault() {
    tenants.set("default", Map.of("max_clock_skew_seconds", "0"));
    tenants.set("default", Map.of("max_clock_skew_seconds", "", "buffer_retention_days", ""));
    assertThat(tenants.describe("default").settings()).isEqualTo(defaultsAnd());
  }

  @Test
  void oneBadValueRefusesTheWholeChange() {
    for (String days : List.of("0", "-1", "1.5", "36501", "9".repeat(30), "soon")) {
      assertRefused(
              ErrorCode.INVALID_ARGUMENT,
              () ->
                  tenants.set(
                      "acme",
                      Map.of("retention_class", "transient", "buffer_retention_days", days)))
          .hasMessageContaining("a whole number from 1 to 36500");
    }
    assertThat(tenants.describe("acme").settings()).doesNotContainKey("retention_class");
  }

  @Test
  void aMisspeltNameGetsASuggestion() {
    assertRefused(
            ErrorCode.INVALID_ARGUMENT, () -> tenants.set("acme", Map.of("retension-class", "")))
        .hasMessageEndingWith("Perhaps you meant retention_class.");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> tenants.set("acme", Map.of("colour", "red")))
        .hasMessageContaining("Use one of auto_replay, buffer_retention_days, ");
  }

  @Test
  void anUnknownTenantHasNoSettings() {
    assertRefused(ErrorCode.NOT_FOUND, () -> tenants.set("nobody", Map.of()));
  }
}
