package dev.varve.encoding.internal;

import dev.varve.ports.Randomness;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A ULID: 48 bits of Unix milliseconds, then 80 random bits. */
public record Ulid(long high, long low) {
  private static final String DIGITS = "0123456789abcdefghjkmnpqrstvwxyz";

  public static Ulid draw(Instant now, Randomness randomness) {
    return new Ulid(
        now.toEpochMilli() << 16 | (randomness.nextLong() & 0xffff), randomness.nextLong());
  }

  /** The id after this one, for the next entry of the same request. */
  public Ulid next() {
    return new Ulid(low == -1 ? high + 1 : high, low + 1);
  }

  /** The time in a ULID's text; null if the text is not a ULID. */
  public static @Nullable Instant timeOf(String text) {
    if (!text.matches("[0-7][0-9a-hjkmnp-tv-z]{25}")) {
      return null;
    }
    long millis = 0;
    for (int i = 0; i < 10; i++) {
      millis = millis << 5 | DIGITS.indexOf(text.charAt(i));
    }
    return Instant.ofEpochMilli(millis);
  }

  /** 26 characters of Crockford's base 32, in lower case. */
  @Override
  public String toString() {
    char[] text = new char[26];
    long upper = high;
    long lower = low;
    for (int i = text.length - 1; i >= 0; i--) {
      text[i] = DIGITS.charAt((int) (lower & 31));
      lower = lower >>> 5 | upper << 59;
      upper >>>= 5;
    }
    return new String(text);
  }
}
