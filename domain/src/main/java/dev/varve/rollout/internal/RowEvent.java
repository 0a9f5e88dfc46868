package dev.varve.rollout.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.ports.spi.sql.MalformedText;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A parsed, well-formed change to one row, with its binary encoding.
 *
 * @param row by the sender's names. A value is one that {@link StoredValues} takes, or {@link
 *     MalformedText}.
 */
public record RowEvent(
    String id, String table, Type type, Map<String, @Nullable Object> row, Sender sender) {
  /** A type is stored as its index in this list. */
  private static final List<Type> TYPES =
      List.of(Type.INSERT, Type.UPDATE, Type.DELETE, Type.AMEND);

  /** What it does to its row. */
  public enum Type {
    INSERT,
    UPDATE,
    DELETE,
    /** An update of some columns that leaves a missing row missing. Only nodes send it. */
    AMEND
  }

  /**
   * What the sender says of its own schema.
   *
   * @param retired for each reused column name, how many earlier columns had it
   */
  public record Sender(
      @Nullable Long schemaVersion, @Nullable String tableHash, Map<String, Long> retired) {
    boolean hasVersion() {
      return schemaVersion != null || tableHash != null;
    }

    /** Whether it gave this hash, whole or as a fingerprint. */
    public boolean has(String hash) {
      return tableHash != null
          && (tableHash.equalsIgnoreCase(hash)
              || tableHash.equalsIgnoreCase("0x" + hash.substring(0, 16)));
    }

    /** Whether it gave a hash, and another than this. */
    public boolean differsFrom(String hash) {
      return tableHash != null && !has(hash);
    }
  }

  public ByteWriter encode(ByteWriter out) {
    out.text(id).text(table).octet(TYPES.indexOf(type));
    out.list(row.entrySet(), (to, cell) -> value(to.text(cell.getKey()), cell.getValue()));
    return out.signed(sender.schemaVersion == null ? -1 : sender.schemaVersion)
        .optionalText(sender.tableHash)
        .list(
            sender.retired.entrySet(), (to, name) -> to.text(name.getKey()).count(name.getValue()));
  }

  public static RowEvent decode(ByteReader in) {
    String id = in.text();
    String table = in.text();
    int type = in.octet();
    if (type >= TYPES.size()) {
      throw in.damaged();
    }
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      row.put(in.text(), value(in));
    }
    long version = in.signed();
    String hash = in.optionalText();
    Map<String, Long> retired = new TreeMap<>();
    for (int left = in.smallCount(); left > 0; left--) {
      retired.put(in.text(), in.count());
    }
    Sender sender = new Sender(version < 0 ? null : version, hash, retired);
    return new RowEvent(id, table, TYPES.get(type), row, sender);
  }

  public static ByteWriter value(ByteWriter out, @Nullable Object value) {
    return value instanceof MalformedText text
        ? out.flag(true).bytes(HexFormat.of().parseHex(text.hex()))
        : StoredValues.write(out.flag(false), value);
  }

  public static @Nullable Object value(ByteReader in) {
    return in.flag()
        ? new MalformedText(HexFormat.of().formatHex(in.bytes()))
        : StoredValues.read(in);
  }
}
