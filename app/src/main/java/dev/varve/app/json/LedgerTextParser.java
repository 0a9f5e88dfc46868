package dev.varve.app.json;

import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import java.util.List;
import java.util.Map;

/**
 * Reads checkpoints and public keys that a user saved, as plain text or as the JSON that Varve
 * printed.
 */
public final class LedgerTextParser {
  private LedgerTextParser() {}

  public static Checkpoint parseCheckpoint(String text) {
    return Checkpoint.parse(unwrap(text, "checkpoint"));
  }

  /** Reads keys, one a line. */
  public static List<LedgerKey> parseKeys(String text) {
    return text.strip()
        .lines()
        .filter(line -> !line.isBlank())
        .map(line -> LedgerKey.parse(unwrap(line, "public_key")))
        .toList();
  }

  private static String unwrap(String text, String member) {
    try {
      return text.strip().startsWith("{")
              && JsonReader.parse(text) instanceof Map<?, ?> object
              && object.get(member) instanceof String inside
          ? inside
          : text;
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the " + member.replace('_', ' '));
    }
  }
}
