package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Ulid;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.tenancy.internal.RetentionClass;
import dev.varve.tenancy.spi.TenantSetting;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a {@link EventType#LEDGER_EXPIRED} entry that retention cannot have written. The removed
 * entries took their times with them, so two other facts are used: the ledger's id holds the time
 * of its first entry, and the remaining entries say which retention class was in force.
 */
final class EarlyExpiryCheck {
  /** An expiry reads the clock twice, and the clock may be set back in between. */
  private static final Duration CLOCK_TOLERANCE = Duration.ofHours(1);

  private static final String SETTING = TenantSetting.RETENTION_CLASS.name();
  private static final String NONE = "none";

  private final @Nullable Instant created;
  private final BiConsumer<Long, String> faults;

  /** The retention class in force; null until an entry has shown it. */
  private @Nullable String inForce;

  /** The last expiry, unless the class was changed after it; else 0. */
  private long lastExpiry;

  /**
   * Starts before the first remaining entry.
   *
   * @param origin the ledger's origin, as in a checkpoint; null if unknown
   * @param faults receives an entry's number, and what is wrong with that entry
   */
  EarlyExpiryCheck(@Nullable String origin, BiConsumer<Long, String> faults) {
    created = origin == null ? null : Ulid.timeOf(origin.substring(origin.lastIndexOf('/') + 1));
    this.faults = faults;
  }

  /** The Unix second from which an expiry must have kept every entry; minimal for other entries. */
  static long keptFrom(LedgerEntry entry) {
    RecordedChange change = new RecordedChange(entry);
    RetentionClass retention = change.is(EventType.LEDGER_EXPIRED) ? retention(change) : null;
    return retention == null
        ? Long.MIN_VALUE
        : entry.eventAt() - retention.kept().minus(CLOCK_TOLERANCE).toSeconds();
  }

  private static @Nullable RetentionClass retention(RecordedChange expiry) {
    Object name = expiry.payload().get(SETTING);
    return Stream.of(RetentionClass.values())
        .filter(each -> each.toString().equals(name))
        .findAny()
        .orElse(null);
  }

  void take(LedgerEntry entry) {
    RecordedChange change = new RecordedChange(entry);
    if (change.is(EventType.LEDGER_EXPIRED)) {
      takeExpiry(change, keptFrom(entry));
    } else if (change.is(EventType.TENANT_SETTINGS_CHANGED)
        && change.payload().get("settings") instanceof Map<?, ?> settings
        && settings.get(SETTING) instanceof Map<?, ?> values) {
      requireClass(values.get("from"));
      inForce = Objects.toString(values.get("to"), NONE);
      lastExpiry = 0;
    }
  }

  private void takeExpiry(RecordedChange expiry, long keptFrom) {
    RetentionClass retention = retention(expiry);
    if (retention == null) {
      faults.accept(expiry.seq(), "expires entries under no known retention class");
      return;
    }
    if (inForce != null && !inForce.equals(retention.toString())) {
      faults.accept(expiry.seq(), wrongClass(retention.toString(), inForce));
    } else if (created != null && created.getEpochSecond() >= keptFrom) {
      faults.accept(
          expiry.seq(),
          "expires entries early: retention class "
              + retention
              + " keeps them for "
              + retention.kept().toDays()
              + " days, and the ledger began at "
              + created);
    }
    inForce = retention.toString();
    lastExpiry = expiry.seq();
  }

  /** Takes the class, or null for none, that was in force after the entries taken so far. */
  void requireClass(@Nullable Object retention) {
    String actual = Objects.toString(retention, NONE);
    if (lastExpiry != 0 && !actual.equals(inForce)) {
      faults.accept(lastExpiry, wrongClass(inForce, actual));
    }
  }

  private static String wrongClass(@Nullable String claimed, String actual) {
    return "expires entries under retention class " + claimed + ", but the tenant's was " + actual;
  }
}
