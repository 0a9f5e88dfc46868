package dev.varve.app.events;

import dev.varve.error.internal.Errors;
import dev.varve.rollout.Discard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request to discard events, as the command line and HTTP spell it. */
public final class Discards {
  private Discards() {}

  /** Giving up every event must be asked for in so many words. */
  public static Discard of(
      List<String> ids,
      boolean expired,
      boolean all,
      @Nullable String table,
      @Nullable String note) {
    if (all == (expired || !ids.isEmpty())) {
      throw Errors.invalid(
          "discard events", "it is not clear which", "Give their ids, or expired, or all");
    }
    Discard which = ids.isEmpty() ? Discard.all() : Discard.ids(ids);
    which = expired ? which.expiredOnly() : which;
    which = table == null ? which : which.inTable(table);
    return note == null ? which : which.withNote(note);
  }
}
