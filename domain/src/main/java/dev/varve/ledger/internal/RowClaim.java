package dev.varve.ledger.internal;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.LedgerEntry;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The part of a row's proof that opens one {@link RowDigest} of the proved entry.
 *
 * @param key the key's values, as {@link ValueText#hashed} gives them
 * @param values the row's values by column, in the same form; null for a deletion
 */
public record RowClaim(String table, Bytes salt, List<?> key, @Nullable Map<?, ?> values) {
  static RowClaim parse(Object tree) {
    JsonObject row = JsonObject.of(tree, "the row", "table", "salt", "key", "values");
    String salt = row.text("salt");
    if (!salt.matches("[0-9a-f]{" + 2 * RowDigest.SALT_BYTES + "}")) {
      throw row.wrong("salt", "32 hex digits");
    }
    return new RowClaim(
        row.text("table"),
        Bytes.wrap(HexFormat.of().parseHex(salt)),
        row.list("key"),
        row.has("values") ? row.object("values").members() : null);
  }

  Map<String, @Nullable Object> members() {
    Map<String, @Nullable Object> members = new LinkedHashMap<>();
    members.put("table", table);
    members.put("key", key);
    members.put("values", values);
    members.put("salt", salt.toString());
    return members;
  }

  /** Whether the entry records this write. */
  public boolean isIn(LedgerEntry entry) {
    try {
      String hash = values == null ? null : Hash.of(JsonWriter.canonical(values)).toString();
      String digest = RowDigest.of(salt, entry.seq(), key, hash).toString();
      return PrivateWrite.in(new RecordedChange(entry)).stream()
          .anyMatch(write -> write.table().equals(table) && digest.equals(write.digest()));
    } catch (InvalidValueException notAsVarveWrites) {
      return false;
    }
  }
}
