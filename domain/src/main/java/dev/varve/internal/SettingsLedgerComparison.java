package dev.varve.internal;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.spi.TenantSetting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds each setting in force to the last ledger entry that changed it. */
final class SettingsLedgerComparison implements LedgerComparison {
  private record RecordedValue(long seq, @Nullable String value) {}

  private final LedgerWindow window;
  private final Map<String, RecordedValue> recorded = new HashMap<>();

  SettingsLedgerComparison(LedgerWindow window) {
    this.window = window;
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.TENANT_SETTINGS_CHANGED)) {
      JsonObject settings = change.payload().object("settings");
      for (TenantSetting<?> setting : TenantSetting.all()) {
        if (settings.has(setting.name())) {
          recorded.put(
              setting.name(),
              new RecordedValue(change.seq(), settings.object(setting.name()).optionalText("to")));
        }
      }
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    Map<String, String> stored = window.read(TenantSettings::read).inForce();
    Map<String, String> initial = TenantSettings.initial(window.tenant().name()).inForce();
    List<String> differences = new ArrayList<>();
    for (TenantSetting<?> setting : TenantSetting.all()) {
      String name = setting.name();
      RecordedValue last = recorded.get(name);
      String expected = last == null ? initial.get(name) : last.value();
      if (last == null && !window.isComplete()) {
        report.uncovered("settings", 1);
      } else if (!Objects.equals(stored.get(name), expected)) {
        differences.add(
            "The setting "
                + name
                + " is "
                + stored.getOrDefault(name, "unset")
                + (last == null
                    ? ", but no ledger entry changed it from "
                    : ", but ledger entry " + last.seq() + " made it ")
                + Objects.toString(expected, "unset")
                + ".");
      }
    }
    LaterEntries.reportUnlessChanged(
        window, differences, report, EventType.TENANT_SETTINGS_CHANGED);
  }
}
