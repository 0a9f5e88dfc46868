package dev.varve.rollout;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.util.Collection;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Selects the parked events to discard. Immutable: each method that refines the selection returns a
 * new one.
 */
public final class Discard {
  private final @Nullable String table;
  private final Set<String> ids;
  private final boolean expiredOnly;
  private final @Nullable String note;

  private Discard(
      @Nullable String table, Set<String> ids, boolean expiredOnly, @Nullable String note) {
    this.table = table;
    this.ids = ids;
    this.expiredOnly = expiredOnly;
    this.note = note;
  }

  /** Every parked event. */
  public static Discard all() {
    return new Discard(null, Set.of(), false, null);
  }

  /** The events with these ids, of which there must be at least one. */
  public static Discard ids(Collection<String> ids) {
    if (ids.isEmpty()) {
      throw Errors.invalid("discard events", "no id is given", "Give at least one");
    }
    return new Discard(null, Set.copyOf(ids), false, null);
  }

  public Discard inTable(String name) {
    return new Discard(name, ids, expiredOnly, note);
  }

  public Discard expiredOnly() {
    return new Discard(table, ids, true, note);
  }

  /** Adds the reason for discarding, which is recorded with the discard. */
  public Discard withNote(String text) {
    if (Utf8.length(text) > VarveLimits.NOTE_BYTES) {
      throw Errors.tooLarge(
          "discard events", "the note is past " + VarveLimits.NOTE_BYTES + " bytes", "Shorten it");
    }
    return new Discard(table, ids, expiredOnly, Utf8.wellFormed(text));
  }

  /** Null for every table. */
  public @Nullable String table() {
    return table;
  }

  /** Empty for every id. */
  public Set<String> eventIds() {
    return ids;
  }

  public boolean isExpiredOnly() {
    return expiredOnly;
  }

  public @Nullable String note() {
    return note;
  }
}
