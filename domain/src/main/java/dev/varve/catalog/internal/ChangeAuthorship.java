package dev.varve.catalog.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** When a schema change was made, by whom, and with what note. */
record ChangeAuthorship(Instant at, String actor, @Nullable String note) {
  /** For an imported table whose earlier history is unknown. */
  static final ChangeAuthorship PRE_HISTORY =
      new ChangeAuthorship(Instant.EPOCH, "<pre-history>", null);

  static ChangeAuthorship of(CommitContext commit, @Nullable String note) {
    return new ChangeAuthorship(commit.now(), commit.actor().name(), note);
  }

  static void checkNote(@Nullable String note) {
    if (note != null && Utf8.length(Utf8.wellFormed(note)) > VarveLimits.NOTE_BYTES) {
      throw Errors.tooLarge(
          "keep the note",
          "it is past the limit of " + VarveLimits.NOTE_BYTES + " bytes",
          "Shorten it");
    }
  }
}
