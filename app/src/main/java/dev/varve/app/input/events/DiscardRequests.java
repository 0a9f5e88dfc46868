package dev.varve.app.input.events;

import dev.varve.error.spi.Errors;
import dev.varve.rollout.Discard;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds a request to discard parked events from the arguments that the command line, HTTP and gRPC
 * take.
 */
public final class DiscardRequests {
  private DiscardRequests() {}

  /**
   * Discarding every event requires an explicit {@code all}, which cannot be combined with ids or
   * {@code expired}.
   */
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
