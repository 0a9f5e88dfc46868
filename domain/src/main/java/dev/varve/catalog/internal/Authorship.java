package dev.varve.catalog.internal;

import dev.varve.encoding.internal.Utf8;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.internal.Commit;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** When a schema change was made, by whom, and with what note. */
record Authorship(Instant at, String actor, @Nullable String note) {
  /** For an imported table whose earlier history is unknown. */
  static final Authorship PRE_HISTORY = new Authorship(Instant.EPOCH, "<pre-history>", null);

  static Authorship of(Commit commit, @Nullable String note) {
    return new Authorship(commit.now(), commit.actor().name(), note);
  }

  static void checkNote(@Nullable String note) {
    if (note != null && Utf8.length(Utf8.wellFormed(note)) > Limits.NOTE_BYTES) {
      throw Errors.tooLarge(
          "keep the note", "it is past the limit of " + Limits.NOTE_BYTES + " bytes", "Shorten it");
    }
  }
}
