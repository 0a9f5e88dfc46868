package dev.varve.schema;

import dev.varve.encoding.internal.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;

/**
 * Validates the names of tables, columns and indexes. Names are compared exactly, including letter
 * case.
 */
final class Names {
  private Names() {}

  static String check(String kind, String name) {
    if (name.isEmpty() || name.chars().anyMatch(Character::isISOControl)) {
      throw new Misfit(
          "the " + kind + " name " + Errors.quote(name) + " is empty or holds a control character",
          "Rename it");
    }
    if (Utf8.length(name) > Limits.NAME_BYTES) {
      throw new Misfit(
          ErrorCode.TOO_LARGE,
          "the "
              + kind
              + " name "
              + Errors.quote(name)
              + " is past the limit of "
              + Limits.NAME_BYTES
              + " bytes",
          "Shorten it");
    }
    return Utf8.wellFormed(name);
  }
}
