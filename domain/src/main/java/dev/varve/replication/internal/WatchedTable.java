package dev.varve.replication.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlValues;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.ports.spi.node.NodeTableRows;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.rollout.internal.ColumnNameHistory;
import dev.varve.rollout.internal.RowEvent;
import dev.varve.schema.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A table that a node replicates: converts its values, encodes its keys and stores its rows'
 * digests. Valid until the file's schema changes.
 */
final class WatchedTable {
  private static final SqlValues VALUES = new SqlValues(Dialect.SQLITE, null);

  final InspectedTable found;
  final TrackedTable tracked;
  final ColumnNameHistory past;
  final NodeTableRows rows;

  /** Those that are stored, and not generated. */
  final List<String> columns;

  /** For each reused column name, how many earlier columns had it. */
  final Map<String, Long> reusedNames = new TreeMap<>();

  private final NodeStateStore nodeStateStore;
  private final Map<String, SqlColumn> declared = new HashMap<>();
  private final Map<String, Column> described = new HashMap<>();
  private final Map<String, SqliteAffinity> affinities = new HashMap<>();
  private final boolean strict;
  private final Bytes digestKeys;

  /** The columns that a new row must be given. */
  final List<String> required;

  /** Whether one of the application's triggers has {@code RAISE(ROLLBACK, ...)}. */
  final boolean mayRollBack;

  WatchedTable(NodeFile file, InspectedTable found, TrackedTable tracked) {
    this.found = found;
    this.tracked = tracked;
    past = tracked.past();
    nodeStateStore = file.notes();
    strict = found.isStrict();
    mayRollBack = found.raises("ROLLBACK");
    digestKeys = NodeKeys.rows(tracked.id());
    required =
        found.sql().columns().stream()
            .filter(one -> one.notNull() && one.defaultSql() == null && one.generatedSql() == null)
            .map(SqlColumn::name)
            .toList();
    for (SqlColumn column : found.sql().columns()) {
      declared.put(column.name(), column);
      affinities.put(column.name(), found.affinity(column));
    }
    requireNonNull(found.schema()).columns().forEach(each -> described.put(each.name(), each));
    columns =
        found.sql().columns().stream()
            .filter(column -> column.generatedSql() == null)
            .map(SqlColumn::name)
            .toList();
    columns.forEach(column -> reusedNames.put(column, past.retired(column)));
    reusedNames.values().removeIf(count -> count == 0);
    rows = file.rows(found.sql(), columns);
  }

  List<String> key() {
    return found.sql().primaryKey();
  }

  @Nullable Column column(String name) {
    return described.get(name);
  }

  int idOf(String column) {
    return requireNonNull(tracked.ids().get(column));
  }

  /**
   * Returns the value unchanged if the column keeps its storage class. A value from a sender with
   * an older schema, which the column accepted before its type changed, is converted as the
   * column's old values were.
   */
  Object convert(String column, Object value) {
    SqliteAffinity affinity = requireNonNull(affinities.get(column));
    if (!strict && affinity.keeps(value)) {
      return value;
    }
    String type = requireNonNull(declared.get(column)).declaredType().toUpperCase(Locale.ROOT);
    Set<SqliteAffinity> had = requireNonNull(tracked.affinities().get(idOf(column)));
    Object stored = affinity.store(value);
    boolean allowed = !strict || type.equals("ANY") || storageClass(stored).startsWith(type);
    if (!allowed || had.stream().noneMatch(one -> one.keeps(value))) {
      throw new InvalidValueException(
          "the %s value %s would not stay as it is in a column of type %s"
              .formatted(storageClass(value), SqlValues.show(value), type),
          "Change the column's type");
    }
    // SQLite is left to spell a real as text, so that it is spelt as the old values were.
    return value instanceof Double ? value : stored;
  }

  /** Whether the table is sure to store these values as they are. */
  boolean keepsAll(Map<String, @Nullable Object> values) {
    for (Map.Entry<String, @Nullable Object> cell : values.entrySet()) {
      Object value = cell.getValue();
      SqliteAffinity affinity = requireNonNull(affinities.get(cell.getKey()));
      boolean kept =
          value == null
              || value instanceof byte[]
              || (value instanceof String && affinity == SqliteAffinity.TEXT)
              || (value instanceof Long && affinity == SqliteAffinity.NUMERIC)
              || (value instanceof Double real && real != 0 && affinity == SqliteAffinity.REAL);
      if (!kept) {
        return false;
      }
    }
    return true;
  }

  private static String storageClass(Object value) {
    if (value instanceof Number) {
      return value instanceof Long ? "INTEGER" : "REAL";
    }
    return value instanceof byte[] ? "BLOB" : "TEXT";
  }

  /** Equal for keys that SQLite takes as equal. {@link #keyIn} gives back one of them. */
  Bytes identify(List<Object> key) {
    ByteWriter out = new ByteWriter();
    for (int i = 0; i < key.size(); i++) {
      String column = key().get(i);
      Object value =
          SqliteAffinity.wholeIfExact(requireNonNull(affinities.get(column)).store(key.get(i)));
      if (value instanceof String text) {
        value =
            switch (rows.keyCollations().get(i)) {
              case "NOCASE" -> SqlToken.fold(text);
              case "RTRIM" -> text.replaceFirst("(?<! ) ++$", "");
              default -> text;
            };
      }
      RowEvent.value(out, value);
    }
    return Bytes.of(out);
  }

  /** The values of one of the node's own events, by the names that their columns have now. */
  Map<String, @Nullable Object> cellsOf(RowEvent own) {
    Map<String, @Nullable Object> cells = new LinkedHashMap<>();
    own.row()
        .forEach(
            (name, value) ->
                Optional.ofNullable(past.currentName(name, own.sender()))
                    .filter(columns::contains)
                    .ifPresent(column -> cells.put(column, value)));
    return cells;
  }

  /** The key's values by column. */
  Map<String, @Nullable Object> keyed(List<Object> key) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    for (int i = 0; i < key.size(); i++) {
      row.put(key().get(i), key.get(i));
    }
    return row;
  }

  /** The key of a line of the change log; null if part of it is null. */
  @Nullable List<Object> keyOf(ChangeCapture.LoggedChange line) {
    List<Object> key = new ArrayList<>();
    for (int i = 0; i < key().size(); i++) {
      Object value = line.key().get(i);
      if (value == null) {
        return null;
      }
      key.add(value);
    }
    return key;
  }

  /** Equal for two tables whose keys have the same names, and sort and match in the same way. */
  String keyOrder() {
    return key() + " " + key().stream().map(affinities::get).toList() + " " + rows.keyCollations();
  }

  List<Object> keyIn(Bytes identity) {
    ByteReader in = ByteReader.of(identity.array(), "a row's key");
    List<Object> key = new ArrayList<>();
    for (String column : key()) {
      key.add(requireNonNull(affinities.get(column)).store(requireNonNull(RowEvent.value(in))));
    }
    return key;
  }

  @Nullable RowDigests known(Bytes identity) {
    byte[] stored = nodeStateStore.get(slot(identity));
    return stored == null ? null : RowDigests.decode(stored);
  }

  /**
   * Stores the digests of these values, and keeps those in {@code before} for the row's other
   * columns.
   */
  RowDigests remember(Bytes identity, Map<String, @Nullable Object> values, RowDigests before) {
    Map<Integer, Long> all = new TreeMap<>(before.byColumn());
    values.forEach((column, value) -> all.put(idOf(column), RowDigests.of(value)));
    RowDigests after = new RowDigests(all, before.unsent());
    nodeStateStore.put(slot(identity), after.encode());
    return after;
  }

  /** Stores the digests of a whole row, or deletes them if the row is null. */
  void remember(Bytes identity, @Nullable Map<String, @Nullable Object> row) {
    if (row == null) {
      nodeStateStore.delete(slot(identity));
    } else {
      remember(identity, row, new RowDigests(Map.of(), false));
    }
  }

  private byte[] slot(Bytes identity) {
    return digestKeys.plus(identity).array();
  }

  /**
   * The columns whose values differ from those known. A new one differs unless it has its default.
   */
  List<String> changed(Map<String, @Nullable Object> row, RowDigests known) {
    return columns.stream()
        .filter(
            column -> {
              Long was = known.byColumn().get(idOf(column));
              Object value = row.get(column);
              return was == null ? !isDefault(column, value) : was != RowDigests.of(value);
            })
        .toList();
  }

  /** Whether a value is the known one, as a change of the column's type has converted it. */
  boolean isConverted(String column, @Nullable Object value, RowDigests known) {
    Long was = known.byColumn().get(idOf(column));
    return value != null
        && requireNonNull(tracked.affinities().get(idOf(column))).stream()
            .anyMatch(had -> Objects.equals(was, RowDigests.of(had.store(value))));
  }

  boolean isDefault(String name, @Nullable Object value) {
    Column column = requireNonNull(described.get(name));
    if (value == null || column.defaultValue() == null) {
      return value == null && column.defaultValue() == null;
    }
    try {
      return Objects.deepEquals(VALUES.convert(column.type(), value), column.defaultValue());
    } catch (InvalidValueException another) {
      return false;
    }
  }

  /** A batch of stored row digests, by encoded key, starting at {@code from}. */
  static SortedMap<Bytes, RowDigests> knownFrom(
      NodeStateStore nodeStateStore, int table, Bytes from, int most) {
    Bytes start = NodeKeys.rows(table);
    SortedMap<Bytes, RowDigests> found = new TreeMap<>();
    nodeStateStore.scan(
        start.plus(from).array(),
        start.pastPrefix().array(),
        (key, value) -> {
          found.put(Bytes.wrap(key).from(start.length()), RowDigests.decode(value));
          return found.size() < most;
        });
    return found;
  }
}
