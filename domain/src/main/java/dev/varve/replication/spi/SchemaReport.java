package dev.varve.replication.spi;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.schema.ColumnType;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A node's description of its schema, which it stores in its file and posts to the other nodes.
 *
 * @param version rises by one with each change. It means nothing to another node.
 * @param migration a name that somebody gave the last change
 * @param interval how soon the node will post it again
 */
public record SchemaReport(
    String node,
    long version,
    Instant changedAt,
    String varveVersion,
    @Nullable String migration,
    Duration interval,
    SortedMap<String, TableReport> tables) {
  /**
   * One table.
   *
   * @param hash the schema hash, as the catalog computes it
   * @param leftOut why it is not watched; null if it is
   * @param columns what each is, by name
   */
  public record TableReport(
      String hash, @Nullable String leftOut, SortedMap<String, String> columns) {
    public String fingerprint() {
      return hash.isEmpty() ? "" : "0x" + hash.substring(0, 16);
    }
  }

  /** The hash of all tables, watched or not. */
  public String hash() {
    return hash(tables);
  }

  public String watchedHash() {
    return hash(watched());
  }

  public SortedMap<String, TableReport> watched() {
    SortedMap<String, TableReport> watched = new TreeMap<>(tables);
    watched.values().removeIf(table -> table.leftOut != null);
    return watched;
  }

  public static String hash(Map<String, TableReport> tables) {
    Map<String, String> hashes = new HashMap<>();
    tables.forEach((name, table) -> hashes.put(name, table.hash));
    return Hash.of(JsonWriter.canonical(hashes)).toString();
  }

  public SchemaReport named(String name) {
    return new SchemaReport(node, version, changedAt, varveVersion, name, interval, tables);
  }

  public String toJson() {
    return toJson(Map.of());
  }

  /** The report with further members, which {@link #parse} ignores. */
  public String toJson(Map<String, ?> more) {
    Map<String, @Nullable Object> json = new HashMap<>(more);
    Map<String, Object> listed = new HashMap<>();
    tables.forEach(
        (name, table) -> {
          Map<String, @Nullable Object> one = new HashMap<>();
          one.put("hash", table.hash);
          one.put("left_out", table.leftOut);
          one.put("columns", table.columns);
          listed.put(name, one);
        });
    json.put("node", node);
    json.put("version", version);
    json.put("hash", hash());
    json.put("watched_hash", watchedHash());
    json.put("changed_at", changedAt.toString());
    json.put("varve_version", varveVersion);
    json.put("migration", migration);
    json.put("interval_ms", interval.toMillis());
    json.put("tables", listed);
    return JsonWriter.exact(json);
  }

  /**
   * Throws a {@link InvalidValueException} if the text is no report. A later release may add
   * members.
   */
  public static SchemaReport parse(String text) {
    Object tree = JsonReader.parse(text);
    JsonObject json = open(tree);
    SortedMap<String, TableReport> tables = new TreeMap<>();
    members(json.get("tables"))
        .forEach(
            (name, each) -> {
              JsonObject table = open(each);
              SortedMap<String, String> columns = new TreeMap<>();
              members(table.get("columns"))
                  .forEach((column, is) -> columns.put("" + column, "" + is));
              tables.put(
                  "" + name,
                  new TableReport(table.text("hash"), table.optionalText("left_out"), columns));
            });
    return new SchemaReport(
        json.text("node"),
        Objects.requireNonNullElse(json.optionalCount("version"), 0L),
        (Instant) ColumnType.TIMESTAMP.convert(json.text("changed_at")),
        json.text("varve_version"),
        json.optionalText("migration"),
        Duration.ofMillis(Objects.requireNonNullElse(json.optionalCount("interval_ms"), 0L)),
        tables);
  }

  private static JsonObject open(@Nullable Object tree) {
    String[] names = members(tree).keySet().stream().map(String::valueOf).toArray(String[]::new);
    return JsonObject.of(tree, "a node's report", names);
  }

  private static Map<?, ?> members(@Nullable Object tree) {
    if (tree instanceof Map<?, ?> members) {
      return members;
    }
    throw new InvalidValueException(
        "a node's report is not in the form that Varve writes", "Remove it");
  }
}
