package dev.varve.ledger.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.ValueText;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The salted digest that stands for a row in the ledger of a {@code private} or {@code versions}
 * table. Without the salt, it confirms no guess at the row's key or values.
 */
public final class RowDigest {
  public static final int SALT_BYTES = 16;

  private RowDigest() {}

  /**
   * Digests what the default audit level would have put in the ledger, and the entry's number.
   *
   * @param key the key's values, as {@link ValueText#hashed} gives them
   * @param rowHash the row's etag; null for a deletion
   */
  public static Hash of(Bytes salt, long seq, List<?> key, @Nullable String rowHash) {
    String number = Long.toString(seq);
    Map<String, Object> write =
        rowHash == null
            ? Map.of("key", key, "seq", number)
            : Map.of("hash", rowHash, "key", key, "seq", number);
    return Hash.of(salt.array(), JsonWriter.canonical(write).getBytes(UTF_8));
  }
}
