package dev.varve.audit;

import static java.util.Objects.requireNonNull;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import java.time.Instant;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A point in a tenant's past: just after a ledger entry, or at a time. */
public final class AsOf {
  private static final AsOf LATEST = new AsOf(null, Instant.MAX);

  private final @Nullable Long seq;
  private final @Nullable Instant time;

  private AsOf(@Nullable Long seq, @Nullable Instant time) {
    this.seq = seq;
    this.time = time;
  }

  /** After everything that has been written. */
  public static AsOf latest() {
    return LATEST;
  }

  /** Just after the ledger entry with this number. */
  public static AsOf entry(long seq) {
    if (seq < 0) {
      throw unreadable(Long.toString(seq));
    }
    return new AsOf(seq, null);
  }

  /** After everything that was written at this time or before it. */
  public static AsOf time(Instant time) {
    return parse(time.toString());
  }

  /**
   * Reads an entry's number, an RFC 3339 time, or {@code latest}. A time with no offset is in UTC.
   */
  public static AsOf parse(String text) {
    if (text.equals("latest")) {
      return LATEST;
    } else if (text.matches("\\d{1,18}")) {
      return entry(Long.parseLong(text));
    }
    try {
      return new AsOf(null, (Instant) ColumnType.TIMESTAMP.convert(text));
    } catch (InvalidValueException notATime) {
      throw unreadable(text);
    }
  }

  private static VarveException unreadable(String text) {
    return Errors.invalid(
        "read a row as of " + Errors.quote(text),
        "that is neither a ledger entry's number nor a time",
        "Give a number such as 42, or a time such as 2026-01-31T12:00:00Z");
  }

  /** The entry's number; empty if this is a time. */
  public OptionalLong seq() {
    return seq == null ? OptionalLong.empty() : OptionalLong.of(seq);
  }

  /** Whether a change that has this entry and time had happened by this point. */
  public boolean includes(long entrySeq, Instant at) {
    return seq != null ? entrySeq <= seq : !at.isAfter(requireNonNull(time));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof AsOf that
        && Objects.equals(seq, that.seq)
        && Objects.equals(time, that.time);
  }

  @Override
  public int hashCode() {
    return Objects.hash(seq, time);
  }

  /** The text that {@link #parse} reads. */
  @Override
  public String toString() {
    return equals(LATEST) ? "latest" : String.valueOf(seq != null ? seq : time);
  }
}
