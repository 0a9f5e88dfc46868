package dev.varve.telemetry.spi;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import java.text.Normalizer;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Validates and normalises the names that telemetry uses in keys: reading ids, subjects and rule
 * set versions.
 */
public final class TelemetryNames {
  private TelemetryNames() {}

  /** The text itself, if it can serve as a name. {@code role} is what it names. */
  public static String checked(String role, String text) {
    if (Utf8.length(text) > VarveLimits.NAME_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "the " + role + " is past the limit of " + VarveLimits.NAME_BYTES + " bytes",
          "Shorten it");
    }
    if (isBlank(text)) {
      throw new InvalidValueException("the " + role + " is empty", "Give one");
    }
    if (text.indexOf(0) >= 0) {
      throw new InvalidValueException("the " + role + " holds a NUL character", "Remove it");
    }
    return Utf8.wellFormed(text);
  }

  /**
   * The action that an error message names, such as {@code ingest record "a"}. {@code id} is null
   * if the reading has none.
   */
  public static String ingesting(@Nullable String id) {
    return id == null ? "ingest a record" : "ingest record " + Errors.quote(id);
  }

  /** A subject in lower case and NFC, with one space between words and none around them. */
  public static String subjectKey(String subject) {
    if (isAlreadyNormalized(subject)) {
      return subject;
    }
    StringBuilder key = new StringBuilder(subject.length());
    boolean gap = false;
    for (int i = 0; i < subject.length(); i++) {
      char c = subject.charAt(i);
      if (!isSpace(c)) {
        key.append(gap && !key.isEmpty() ? " " : "").append(c);
      }
      gap = isSpace(c);
    }
    return Normalizer.normalize(key.toString().toLowerCase(Locale.ROOT), Normalizer.Form.NFC);
  }

  /**
   * The JSON member name for a column heading, whatever its case and spacing: {@code Deg C} becomes
   * {@code deg_c}.
   */
  public static String memberName(String heading) {
    return subjectKey(heading).replace(' ', '_');
  }

  /**
   * A fast path: most subjects are visible ASCII with no capital, and each reading's subject is
   * normalised more than once.
   */
  private static boolean isAlreadyNormalized(String subject) {
    for (int i = 0; i < subject.length(); i++) {
      char c = subject.charAt(i);
      if (c <= ' ' || c > '~' || (c >= 'A' && c <= 'Z')) {
        return false;
      }
    }
    return true;
  }

  private static boolean isBlank(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (!isSpace(text.charAt(i))) {
        return false;
      }
    }
    return true;
  }

  private static boolean isSpace(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }
}
