package dev.varve.schema;

import dev.varve.error.spi.Errors;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The short name of a schema: the first 8 bytes of the SHA-256 of its canonical form. */
public final class Fingerprint {
  private static final Pattern TEXT = Pattern.compile("(?:0[xX])?(\\p{XDigit}{16})");

  private final long value;

  private Fingerprint(long value) {
    this.value = value;
  }

  /** The fingerprint with these 8 bytes, big-endian. */
  public static Fingerprint of(long value) {
    return new Fingerprint(value);
  }

  /** Reads {@code 0x} and 16 hex digits. */
  public static Fingerprint parse(String text) {
    Matcher digits = TEXT.matcher(text);
    if (!digits.matches()) {
      throw Errors.invalid(
          "read the fingerprint " + Errors.quote(text),
          "it is not 0x and 16 hex digits",
          "Copy it from the table's history");
    }
    return new Fingerprint(HexFormat.fromHexDigitsToLong(digits.group(1)));
  }

  public long toLong() {
    return value;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Fingerprint fingerprint && value == fingerprint.value;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(value);
  }

  /** {@code 0x} and 16 hex digits in lower case. */
  @Override
  public String toString() {
    return "0x" + HexFormat.of().toHexDigits(value);
  }
}
