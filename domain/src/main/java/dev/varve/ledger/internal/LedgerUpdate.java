package dev.varve.ledger.internal;

import dev.varve.ledger.EventType;
import dev.varve.storage.internal.WritableTenantView;
import java.util.Map;

/**
 * Lets code inside a commit write one partition's keys, append ledger entries and replace the
 * ledger head.
 */
public interface LedgerUpdate {
  WritableTenantView keys();

  LedgerHead head();

  /** Replaces the head, which is saved if the commit also records an entry. */
  void head(LedgerHead next);

  /**
   * Appends an entry.
   *
   * @param payload a JSON tree. Users' numbers must be in it as strings.
   * @return the entry's {@code seq}
   */
  long record(EventType type, Map<String, ?> payload);
}
