package dev.varve.schema;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;

/**
 * Validates the names of tables, columns and indexes. Names are compared exactly, including letter
 * case.
 */
final class SchemaNames {
  private SchemaNames() {}

  static String check(String kind, String name) {
    if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
      throw new InvalidValueException(
          "the " + kind + " name " + Errors.quote(name) + " is empty or holds a control character",
          "Rename it");
    }
    if (Utf8.length(name) > VarveLimits.NAME_BYTES) {
      throw new InvalidValueException(
          ErrorCode.TOO_LARGE,
          "the "
              + kind
              + " name "
              + Errors.quote(name)
              + " is past the limit of "
              + VarveLimits.NAME_BYTES
              + " bytes",
          "Shorten it");
    }
    return Utf8.wellFormed(name);
  }
}
