package dev.varve.telemetry.internal.replay;

import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows which rule set the ledger says was active, while a replay reads the entries in order. A
 * verdict's own entry is not enough: it names whatever the store held as the active rule set.
 */
final class RuleSetInForce {
  private final LedgerAccess tenant;
  private boolean searched;
  private boolean known;
  private @Nullable String hash;

  RuleSetInForce(LedgerAccess tenant) {
    this.tenant = tenant;
  }

  /** Call this after entries were passed over, or could not be read. */
  void forget() {
    searched = false;
    known = false;
  }

  /** Takes the next entry that is not a verdict. */
  void take(LedgerEntry entry) {
    RecordedChange change = new RecordedChange(entry);
    if (change.is(EventType.RULE_SET_LOADED, EventType.TENANT_CREATED)) {
      searched = true;
      try {
        hash = change.is(EventType.TENANT_CREATED) ? null : change.payload().text("hash");
        known = true;
      } catch (VarveException unreadable) {
        known = false;
      }
    }
  }

  /**
   * The hash of the rule set in force at this verdict, or null for none. It is the verdict's own if
   * the entry that loaded the rule set has expired or cannot be read.
   */
  @Nullable String hashAt(VerdictEntry verdict) {
    for (long next = verdict.judgementValue().seq() - 1; !searched; ) {
      long from = next;
      List<@Nullable LedgerEntry> page =
          tenant.read(view -> new LedgerEntryReader(view).pageBack(from));
      searched = page.isEmpty();
      for (int i = 0; i < page.size() && !searched; i++) {
        LedgerEntry entry = page.get(i);
        if (entry == null) {
          searched = true;
        } else {
          take(entry);
        }
      }
      next -= page.size();
    }
    return known ? hash : verdict.ruleSetHash();
  }
}
