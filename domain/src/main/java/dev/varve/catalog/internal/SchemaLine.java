package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The fleet's memory of one table: each schema that was rolled out and each that a rollout
 * replaced, oldest first. Columns are numbered across the line, so a renamed column has one number
 * in all its schemas. These numbers are unrelated to any tenant's column ids.
 *
 * <p>The line is one value in the system partition. Only {@link SchemaLineRecorder} writes it.
 */
record SchemaLine(List<LineSchema> schemas) {
  /** A fleet whose tenants all differ must not make every old client read a large value. */
  private static final int MAX_REPLACED = 256;

  /**
   * One schema of the line.
   *
   * @param version the version that it was declared with, or {@link TableState#NO_VERSION}
   * @param rolledOut false if only tenants have declared it, and a rollout replaced it
   */
  record LineSchema(SchemaRevision revision, long version, boolean rolledOut) {
    LineSchema withNumbers(UnaryOperator<Integer> change) {
      List<Integer> numbers = revision.columnIds().stream().map(change).toList();
      return new LineSchema(new SchemaRevision(revision.hash(), numbers), version, rolledOut);
    }
  }

  static SchemaLine read(TenantView view, String table) {
    Bytes stored = view.get(Keyspace.schemaLine(table));
    if (stored == null) {
      return new SchemaLine(List.of());
    }
    ByteReader in = ByteReader.checksummed(stored.array(), "the fleet's schemas of table " + table);
    return new SchemaLine(
        in.list(each -> new LineSchema(SchemaRevision.decode(each), each.signed(), each.flag())));
  }

  byte[] encode() {
    return new ByteWriter()
        .list(
            schemas,
            (out, each) -> each.revision.encode(out).signed(each.version).flag(each.rolledOut))
        .toChecksummedBytes();
  }

  /** The place of this schema in the line, from 0, or -1 if the line lacks it. */
  int indexOf(Fingerprint fingerprint) {
    for (int i = 0; i < schemas.size(); i++) {
      if (schemas.get(i).revision.fingerprint().equals(fingerprint)) {
        return i;
      }
    }
    return -1;
  }

  @Nullable LineSchema find(Fingerprint fingerprint) {
    int index = indexOf(fingerprint);
    return index < 0 ? null : schemas.get(index);
  }

  /** Whether the line has both schemas, and the first is the older. */
  boolean isBefore(Fingerprint first, Fingerprint second) {
    return indexOf(first) >= 0 && indexOf(first) < indexOf(second);
  }

  /** The number of each of the schema's columns, by name; empty if the line lacks the schema. */
  Map<String, Integer> numbersOf(TableSchema schema) {
    LineSchema found = find(schema.fingerprint());
    return found == null ? Map.of() : found.revision.idsOf(schema);
  }

  /** Whether one schema has both columns, which proves that they are not the same column. */
  boolean areDistinct(int number, int other) {
    return number != other
        && schemas.stream()
            .map(each -> each.revision.columnIds())
            .anyMatch(numbers -> numbers.contains(number) && numbers.contains(other));
  }

  /** The schema that was rolled out last, or null. */
  @Nullable LineSchema newest() {
    return schemas.isEmpty() ? null : schemas.get(schemas.size() - 1);
  }

  /**
   * The line after a rollout of this schema. A schema that tenants will find stale does not become
   * the newest.
   */
  SchemaLine withRolledOut(
      TableSchema schema, boolean allowBreaking, Function<Hash, TableSchema> snapshots) {
    LineSchema known = find(schema.fingerprint());
    long version = schema.version().orElse(TableState.NO_VERSION);
    long highest =
        schemas.stream().mapToLong(LineSchema::version).max().orElse(TableState.NO_VERSION);
    boolean stale = SchemaVersions.isStale(highest, schema, allowBreaking, () -> known != null);
    List<LineSchema> next = new ArrayList<>(schemas);
    if (stale && known != null) {
      next.set(next.indexOf(known), new LineSchema(known.revision, known.version, true));
      return new SchemaLine(next);
    }
    next.remove(known);
    LineSchema previous = new SchemaLine(next).newest();
    int place =
        stale
            ? (int) next.stream().takeWhile(each -> each.version <= version).count()
            : next.size();
    next.add(
        place,
        new LineSchema(numbered(schema), stale ? version : Math.max(version, highest), true));
    return previous == null
        ? new SchemaLine(next)
        : new SchemaLine(next).linked(snapshots.apply(previous.revision.hash()), schema);
  }

  /** The line after the rollout of {@code schema}, which it has, replaced {@code old}. */
  SchemaLine withReplaced(TableSchema old, TableSchema schema) {
    List<LineSchema> next = new ArrayList<>(schemas);
    if (find(old.fingerprint()) == null) {
      if (schemas.stream().filter(each -> !each.rolledOut).count() >= MAX_REPLACED) {
        return this;
      }
      long version = old.version().orElse(TableState.NO_VERSION);
      int place = (int) next.stream().takeWhile(each -> each.version < version).count();
      next.add(
          Math.min(place, indexOf(schema.fingerprint())),
          new LineSchema(numbered(old), version, false));
    }
    return new SchemaLine(next).linked(old, schema);
  }

  /**
   * The schema with the numbers that the line has for it, or else unused ones. A column that is
   * {@code renamed_from} its own name asks not to go back to an earlier column of that name.
   */
  private SchemaRevision numbered(TableSchema schema) {
    Map<String, Integer> known = numbersOf(schema);
    int last =
        schemas.stream().flatMap(each -> each.revision.columnIds().stream()).reduce(0, Math::max);
    SortedMap<String, Integer> numbers = new TreeMap<>();
    for (Column column : schema.columns()) {
      Integer number =
          column.name().equals(column.previousName()) ? null : known.get(column.name());
      numbers.put(column.name(), number == null ? ++last : number);
    }
    return new SchemaRevision(SchemaSnapshots.hashOf(schema), List.copyOf(numbers.values()));
  }

  /** Gives one number to each column that the change from {@code old} to {@code next} keeps. */
  private SchemaLine linked(TableSchema old, TableSchema next) {
    ColumnPairs pairs =
        new ColumnPairs()
            .withSameIds(numbersOf(old), numbersOf(next))
            .withRenames(old, next)
            .withSameNames(old, next);
    SchemaLine line = this;
    Map<String, Integer> oldNumbers = numbersOf(old);
    for (Map.Entry<String, Integer> column : new TreeMap<>(numbersOf(next)).entrySet()) {
      Integer kept = oldNumbers.get(pairs.oldName(column.getKey()));
      if (kept != null
          && !kept.equals(column.getValue())
          && !line.areDistinct(kept, column.getValue())) {
        line = line.renumbered(column.getValue(), kept);
      }
    }
    return line;
  }

  private SchemaLine renumbered(int from, int to) {
    return new SchemaLine(
        schemas.stream()
            .map(each -> each.withNumbers(number -> number == from ? to : number))
            .toList());
  }
}
