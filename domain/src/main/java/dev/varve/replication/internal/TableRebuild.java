package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One rebuild of a table on one node, and what it changed. Those changes stay local until every
 * node has run the rebuild.
 *
 * @param index the place in {@link TableVersions} of the version that it made
 * @param rows how many rows were looked at
 * @param changes by column id. Rows that are gone count as changes of the first key column.
 * @param added the ids of the columns that it added
 * @param dropped the ids of the columns that it dropped, by name
 */
record TableRebuild(
    int index,
    RebuildStage stage,
    long rows,
    Map<Integer, ColumnChanges> changes,
    List<Integer> added,
    Map<String, Integer> dropped) {

  /** How far the node has come with a rebuild. Stored by name. */
  enum RebuildStage {
    /** The rows are being compared with their digests. */
    SCANNING,
    /** Other nodes have yet to run it. */
    WAITING,
    /** The changes that were the application's writes are being sent. */
    SENDING,
    DONE
  }

  TableRebuild at(RebuildStage next) {
    return new TableRebuild(index, next, rows, changes, added, dropped);
  }

  TableRebuild scanned() {
    return at(changes.isEmpty() ? RebuildStage.DONE : RebuildStage.WAITING);
  }

  TableRebuild with(long newRows, Map<Integer, ColumnChanges> newChanges) {
    return new TableRebuild(index, stage, newRows, newChanges, added, dropped);
  }

  boolean hasVerdict() {
    return stage == RebuildStage.SENDING || stage == RebuildStage.DONE;
  }

  /** Whether the column's values may mean something else than they did before. */
  boolean mayConvert(int column) {
    ColumnChanges changed = changes.get(column);
    return changed != null && (changed.converted() || !hasVerdict());
  }

  /**
   * Decides which columns were converted, given the same rebuild on other nodes, if there are any.
   */
  TableRebuild withVerdict(List<TableRebuild> elsewhere) {
    List<TableRebuild> telling = elsewhere.stream().filter(other -> other.rows > 0).toList();
    Map<Integer, ColumnChanges> decided = new TreeMap<>();
    changes.forEach(
        (column, own) ->
            decided.put(
                column,
                own.withVerdict(
                    telling.isEmpty()
                        ? own.coversNearlyAll(rows)
                        : telling.stream().anyMatch(other -> isConvertedBy(other, own)))));
    return with(rows, decided).at(RebuildStage.SENDING);
  }

  /** Values such as {@code random()} differ between nodes, but change nearly every row on each. */
  private boolean isConvertedBy(TableRebuild other, ColumnChanges own) {
    return other.changes.values().stream()
        .filter(theirs -> theirs.name().equals(own.name()))
        .anyMatch(
            theirs ->
                own.resembles(theirs)
                    || (own.coversNearlyAll(rows) && theirs.coversNearlyAll(other.rows)));
  }

  ByteWriter encode(ByteWriter out) {
    return out.count(index)
        .text(stage.name())
        .count(rows)
        .list(changes.entrySet(), (to, one) -> one.getValue().encode(to.count(one.getKey())))
        .list(added, (to, column) -> to.count(column))
        .list(dropped.entrySet(), (to, one) -> to.text(one.getKey()).count(one.getValue()));
  }

  static TableRebuild decode(ByteReader in) {
    return new TableRebuild(
        in.smallCount(),
        in.named(RebuildStage.class),
        in.count(),
        TrackedTable.map(in, ByteReader::smallCount, ColumnChanges::decode),
        in.list(ByteReader::smallCount),
        TrackedTable.map(in, ByteReader::text, ByteReader::smallCount));
  }
}
