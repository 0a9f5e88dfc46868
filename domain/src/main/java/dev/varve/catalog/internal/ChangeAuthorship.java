package dev.varve.catalog.internal;

import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * When a schema change was made, by whom, and with what note.
 *
 * @param authoredAt when an imported migration was written, if the import said
 * @param authoredBy who wrote it, if the import said
 */
public record ChangeAuthorship(
    Instant at,
    String actor,
    @Nullable String note,
    @Nullable Instant authoredAt,
    @Nullable String authoredBy) {
  /** For an imported table whose earlier history is unknown. */
  static final ChangeAuthorship PRE_HISTORY =
      new ChangeAuthorship(Instant.EPOCH, "<pre-history>", null);

  ChangeAuthorship(Instant at, String actor, @Nullable String note) {
    this(at, actor, note, null, null);
  }

  ChangeAuthorship authored(@Nullable Instant time, @Nullable String author) {
    return new ChangeAuthorship(
        at, actor, note, time == null ? null : time.truncatedTo(ChronoUnit.SECONDS), author);
  }

  /** {@link #authoredAt} as the history entry and the ledger hold it. */
  @Nullable String authoredAtText() {
    return authoredAt == null ? null : authoredAt.toString();
  }

  static ChangeAuthorship of(CommitContext commit, @Nullable String note) {
    return new ChangeAuthorship(commit.now(), commit.actor().name(), note);
  }

  public static void checkNote(@Nullable String note) {
    if (note != null && Utf8.length(Utf8.wellFormed(note)) > VarveLimits.NOTE_BYTES) {
      throw Errors.tooLarge(
          "keep the note",
          "it is past the limit of " + VarveLimits.NOTE_BYTES + " bytes",
          "Shorten it");
    }
  }
}
