package dev.varve.rollout.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.rollout.Reason;
import dev.varve.rollout.Reason.Kind;
import dev.varve.rollout.spi.RolloutResults;
import dev.varve.schema.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Matches one event against its table's schema: maps column names, converts values, and collects
 * the reasons why it cannot be applied. Matching reads no row; {@link #apply} then writes the
 * event.
 */
final class EventSchemaMatch {
  /** Stands for every row of a table. */
  static final Hash ANY_ROW = Hash.ZERO;

  private static final int MOST_GUESSES = 64;
  private static final int MOST_REASONS = 20;

  private final RowEvent event;
  private final @Nullable TargetTable table;
  private final List<Reason> obstacles = new ArrayList<>();
  private final List<Reason> warnings = new ArrayList<>();
  private final Map<String, @Nullable Object> values = new LinkedHashMap<>();
  private final Map<String, @Nullable Object> givenKey = new HashMap<>();
  private final List<Object> unknownColumnValues = new ArrayList<>();
  private final List<String> missingKeyColumns = new ArrayList<>();
  private TargetTable.@Nullable QueuePlace parked;

  EventSchemaMatch(RowEvent event, @Nullable TargetTable table) {
    this.event = event;
    this.table = table;
    if (table == null) {
      addObstacle(Kind.MISSING_TABLE, "there is no table " + Errors.quote(event.table()));
      return;
    }
    Map<String, @Nullable Object> given = byColumn(table);
    table.key().forEach(column -> givenKey.put(column, given.get(column)));
    table.key().stream()
        .filter(column -> given.get(column) == null)
        .forEach(missingKeyColumns::add);
    if (event.type() == RowEvent.Type.DELETE && missingKeyColumns.isEmpty()) {
      given.keySet().retainAll(table.key());
      obstacles.clear();
      warnings.clear();
    }
    if (isMalformed()) {
      obstacles.clear();
    }
    Kind lack = isMalformed() ? Kind.MALFORMED : Kind.REQUIRED_COLUMN;
    missingKeyColumns.forEach(
        column -> addObstacle(lack, "it has no value for key column " + column));
    given.forEach((column, value) -> convert(table, requireColumn(table, column), value));
    if (event.sender().differsFrom(table.hash())) {
      warn(Kind.SCHEMA_DRIFT, "the sender's table " + event.table() + " has another hash");
    }
  }

  private Map<String, @Nullable Object> byColumn(TargetTable target) {
    Map<String, @Nullable Object> given = new LinkedHashMap<>();
    Map<String, String> meant = new HashMap<>();
    for (String name : event.row().keySet()) {
      boolean plain = target.column(name) != null && !event.sender().differsFrom(target.hash());
      String now = plain ? name : target.past().currentName(name, event.sender());
      if (now != null) {
        meant.put(name, now);
      }
    }
    for (Map.Entry<String, @Nullable Object> cell : event.row().entrySet()) {
      String name = cell.getKey();
      String now = meant.get(name);
      boolean renamed = now != null && !now.equals(name);
      if (target.isBeingBackfilled(name)) {
        addObstacle(
            Kind.MISSING_COLUMN, "the change to column " + name + " is still being backfilled");
      }
      boolean retired = renamed || (now == null && target.past().retired(name) > 0);
      // A sender that has both the old name and the new one has reused the old name for a new
      // column.
      boolean reused =
          (retired && target.isNameReused(name, event.sender()))
              || (renamed && (Objects.equals(now, meant.get(now)) || given.containsKey(now)));
      if (now != null && !reused) {
        given.put(now, cell.getValue());
        if (renamed) {
          warn(Kind.RENAMED_COLUMN, name + " is now " + now);
        }
      } else if (retired && !reused) {
        warn(Kind.DROPPED_COLUMN, name + " was dropped here, so its value is left out");
      } else {
        addObstacle(Kind.MISSING_COLUMN, event.table() + " has no column " + Errors.quote(name));
        Optional.ofNullable(cell.getValue()).ifPresent(unknownColumnValues::add);
      }
    }
    return given;
  }

  private static Column requireColumn(TargetTable target, String name) {
    return Objects.requireNonNull(target.column(name));
  }

  private void convert(TargetTable target, Column column, @Nullable Object value) {
    if (value == null) {
      values.put(column.name(), null);
      if (column.isNotNull() && !missingKeyColumns.contains(column.name())) {
        addObstacle(Kind.REQUIRED_COLUMN, "column " + column.name() + " cannot be null");
      }
      return;
    }
    try {
      values.put(column.name(), target.convert(column, value));
    } catch (InvalidValueException invalidValue) {
      addObstacle(Kind.TYPE_MISMATCH, "in column " + column.name() + ", " + invalidValue.why());
    }
  }

  private void addObstacle(Kind kind, String detail) {
    if (obstacles.size() < MOST_REASONS) {
      obstacles.add(new RolloutResults.ReasonValue(kind, detail));
    }
  }

  private void warn(Kind kind, String detail) {
    if (warnings.size() < MOST_REASONS) {
      warnings.add(new RolloutResults.ReasonValue(kind, detail));
    }
  }

  /** Why the schema prevents applying the event; empty if it fits. */
  List<Reason> obstacles() {
    return obstacles;
  }

  List<Reason> warnings() {
    return warnings;
  }

  /**
   * Whether the event lacks part of the key, and nothing suggests that its sender has a different
   * key.
   */
  boolean isMalformed() {
    return table != null
        && !missingKeyColumns.isEmpty()
        && unknownColumnValues.isEmpty()
        && !table.getsWholeKeys();
  }

  /**
   * Hashes of the keys of the rows that the event may be for. If a key column is missing, the
   * sender may have renamed it, so each unknown column's value is tried in its place. With no such
   * value, the result is {@link #ANY_ROW}. A key that the table cannot hold is replaced by the
   * {@link TargetTable#nearestKey nearest} that it can.
   */
  Set<Hash> rows() {
    if (table == null || isMalformed()) {
      return Set.of();
    } else if (!missingKeyColumns.isEmpty()
        && (unknownColumnValues.isEmpty()
            || Math.pow(unknownColumnValues.size(), missingKeyColumns.size()) > MOST_GUESSES)) {
      return Set.of(ANY_ROW);
    }
    List<List<Object>> keys = List.of(List.of());
    for (String column : table.key()) {
      List<List<Object>> longer = new ArrayList<>();
      for (Object value : candidates(table, column)) {
        keys.forEach(key -> longer.add(Stream.concat(key.stream(), Stream.of(value)).toList()));
      }
      keys = longer;
    }
    Set<Hash> rows = new LinkedHashSet<>();
    for (List<Object> key : keys) {
      rows.add(Hash.of(table.identify(key).array()));
    }
    return rows;
  }

  private List<Object> candidates(TargetTable target, String column) {
    List<Object> candidates = new ArrayList<>();
    for (Object value :
        missingKeyColumns.contains(column)
            ? unknownColumnValues
            : List.of(Objects.requireNonNull(givenKey.get(column)))) {
      try {
        candidates.add(target.convert(requireColumn(target, column), value));
      } catch (InvalidValueException invalidValue) {
        Optional.ofNullable(target.nearestKey(value)).ifPresent(candidates::add);
      }
    }
    return candidates;
  }

  /** Notes that the event is being replayed, so that it leaves later direct writes alone. */
  EventSchemaMatch replaying(ParkedEvent from) {
    parked = new TargetTable.QueuePlace(from.seq(), from.parkedAt());
    return this;
  }

  /** What to write, for an event that has no obstacle. */
  TargetTable.RowWrite write() {
    List<Object> key = new ArrayList<>();
    Objects.requireNonNull(table)
        .key()
        .forEach(c -> key.add(Objects.requireNonNull(values.get(c))));
    return new TargetTable.RowWrite(event, key, values, parked);
  }

  /** Writes an event that fits the schema. Returns why the write was refused, or an empty list. */
  List<Reason> apply() {
    TargetTable target = Objects.requireNonNull(table);
    TargetTable.RowWrite write = write();
    if (event.type() == RowEvent.Type.INSERT || event.type() == RowEvent.Type.UPDATE) {
      List<String> unfilled =
          target.required().stream().filter(column -> !values.containsKey(column)).toList();
      if (!unfilled.isEmpty() && !target.hasRow(write.key())) {
        String detail = "a new row needs a value for " + String.join(", ", unfilled);
        return List.of(new RolloutResults.ReasonValue(Kind.REQUIRED_COLUMN, detail));
      }
    }
    try {
      target.write(List.of(write));
      return List.of();
    } catch (InvalidValueException refusal) {
      Kind kind =
          switch (refusal.code()) {
            case TOO_LARGE -> Kind.MALFORMED;
            case INCOMPATIBLE_SCHEMA -> Kind.CONVERSION;
            default -> Kind.CONSTRAINT;
          };
      return List.of(new RolloutResults.ReasonValue(kind, refusal.why()));
    }
  }
}
