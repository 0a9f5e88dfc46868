package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What two nodes compare of a table. It goes with each request, so that both digest the same
 * values.
 *
 * @param keyOrder see {@link WatchedTable#keyOrder}
 * @param columns those that both nodes have, without the key's, in the order of their names
 * @param askerVersion the table's version on the node that asks
 * @param peerVersion its version on the node that answers, as that node has posted it
 */
record ComparedTable(
    String name, String keyOrder, List<String> columns, String askerVersion, String peerVersion) {

  /** Thrown when a table cannot be compared at the moment. */
  static final class NotComparableException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final String why;

    NotComparableException(String why) {
      this.why = why;
    }
  }

  /**
   * Leaves out the columns that the two define differently, or that a rebuild has yet to settle.
   */
  static ComparedTable of(
      NodeTarget target, WatchedTable table, PeerNode peer, TableVersions theirs) {
    String name = table.found.name();
    Map<String, String> here = table.found.report().columns();
    Map<String, String> there = Objects.requireNonNull(peer.schema().tables().get(name)).columns();
    boolean sameVersion = theirs.current().equals(target.versions(table).current());
    List<String> columns =
        table.columns.stream()
            .filter(column -> !table.key().contains(column))
            .filter(column -> sameVersion || Objects.equals(here.get(column), there.get(column)))
            .filter(column -> !isHeld(target, table, column) && !names(theirs, column))
            .sorted()
            .toList();
    return new ComparedTable(
        name, table.keyOrder(), columns, target.versions(table).current(), theirs.current());
  }

  private static boolean isHeld(NodeTarget target, WatchedTable table, String column) {
    return target.versions(table).unfinished().stream()
        .anyMatch(rebuild -> rebuild.changes().containsKey(table.idOf(column)));
  }

  private static boolean names(TableVersions versions, String column) {
    return versions.unfinished().stream()
        .flatMap(rebuild -> rebuild.changes().values().stream())
        .anyMatch(changes -> changes.name().equals(column));
  }

  boolean hasOneVersion() {
    return askerVersion.equals(peerVersion);
  }

  private String ownVersion(boolean asPeer) {
    return asPeer ? peerVersion : askerVersion;
  }

  /** Identifies the values that this node digests, whichever node asks. */
  ByteWriter localName(boolean asPeer) {
    return new ComparedTable(name, keyOrder, columns, ownVersion(asPeer), "")
        .encode(new ByteWriter());
  }

  /** The table in this transaction. Throws unless it is still as the comparison expects. */
  WatchedTable in(NodeTarget target, boolean asPeer) {
    WatchedTable table = target.tables.watched().get(name);
    if (table == null || !target.versions(table).current().equals(ownVersion(asPeer))) {
      throw new NotComparableException("its schema has just changed");
    } else if (!table.keyOrder().equals(keyOrder)) {
      throw new NotComparableException("the two nodes give it different keys");
    } else if (target.versions(table).scanning() != null
        || table.key().stream().anyMatch(column -> isHeld(target, table, column))
        || columns.stream()
            .anyMatch(column -> !table.columns.contains(column) || isHeld(target, table, column))) {
      throw new NotComparableException("not every node has finished rebuilding it");
    } else if (SkippedEvents.due(target) != null) {
      throw new NotComparableException(
          "a node is still reading the changes to a newly listed table");
    }
    return table;
  }

  /** A row's key and compared values, in the order in which they are digested and sent. */
  List<@Nullable Object> valuesOf(WatchedTable table, Map<String, @Nullable Object> row) {
    List<@Nullable Object> values = new ArrayList<>();
    table.key().forEach(column -> values.add(row.get(column)));
    columns.forEach(column -> values.add(row.get(column)));
    return values;
  }

  /** The reverse of {@link #valuesOf}. */
  Map<String, @Nullable Object> rowOf(WatchedTable table, List<@Nullable Object> values) {
    Map<String, @Nullable Object> row = new LinkedHashMap<>();
    Stream.concat(table.key().stream(), columns.stream())
        .forEach(column -> row.put(column, values.get(row.size())));
    return row;
  }

  static long digest(List<@Nullable Object> values) {
    ByteWriter out = new ByteWriter();
    values.forEach(value -> RowEvent.value(out, value));
    return Hash.of(out.toBytes()).leadingLong();
  }

  ByteWriter encode(ByteWriter out) {
    return out.text(name)
        .text(keyOrder)
        .list(columns, ByteWriter::text)
        .text(askerVersion)
        .text(peerVersion);
  }

  static ComparedTable decode(ByteReader in) {
    return new ComparedTable(in.text(), in.text(), in.list(ByteReader::text), in.text(), in.text());
  }
}
