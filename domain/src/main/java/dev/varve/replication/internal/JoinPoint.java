package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.rollout.Reason;
import dev.varve.rollout.internal.ParkedRows;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The state from which a file that copies a peer's rows goes on. The rows are read later, and the
 * stream from {@code position} on brings each of them up to date.
 *
 * @param seen the peer's {@link NodeKeys#SEEN} entries
 * @param listed the peer's list of tables; empty for all
 * @param definitions the statements that create the peer's schema
 */
record JoinPoint(
    NodeInbox.StreamPosition position,
    List<Map.Entry<Bytes, Bytes>> seen,
    List<String> listed,
    List<String> definitions) {

  private static final int MOST_READ = 1_000;

  /** Throws if some change from before the file's position has yet to reach its rows. */
  static JoinPoint read(NodeTarget target) {
    NodeStateStore state = target.file.notes();
    NodeInbox.StreamPosition position = NodeInbox.StreamPosition.read(state);
    if (target.tables.watched().keySet().stream()
        .anyMatch(table -> awaitsMigration(target, table))) {
      throw new ComparedTable.NotComparableException("it has events that wait for a migration");
    } else if (position == null
        || target.tables.equals(WatchedTables.NONE)
        || SkippedEvents.due(target) != null
        || state.count(NodeKeys.PIECES, NodeKeys.past(NodeKeys.PIECES)) > 0) {
      throw new ComparedTable.NotComparableException("it is in the middle of a change");
    }
    List<Map.Entry<Bytes, Bytes>> seen = new ArrayList<>();
    NodeKeys.under(state, Bytes.wrap(NodeKeys.SEEN), Integer.MAX_VALUE)
        .forEach((run, number) -> seen.add(Map.entry(run, Bytes.wrap(number))));
    return new JoinPoint(position, seen, target.options.tables(), target.file.definitions());
  }

  private static boolean awaitsMigration(NodeTarget target, String table) {
    Set<Reason.Kind> refusals =
        Set.of(Reason.Kind.CONSTRAINT, Reason.Kind.CONVERSION, Reason.Kind.WAITING);
    return new ParkedRows(target, table)
        .oldest(MOST_READ).stream().anyMatch(event -> !refusals.contains(event.reason()));
  }

  ByteWriter encode(ByteWriter out) {
    return out.text(position.stream())
        .count(position.number())
        .list(seen, (to, one) -> to.bytes(one.getKey().array()).bytes(one.getValue().array()))
        .list(listed, ByteWriter::text)
        .list(definitions, ByteWriter::text);
  }

  static JoinPoint decode(ByteReader in) {
    return new JoinPoint(
        new NodeInbox.StreamPosition(in.text(), in.count()),
        in.list(one -> Map.entry(Bytes.wrap(one.bytes()), Bytes.wrap(one.bytes()))),
        in.list(ByteReader::text),
        in.list(ByteReader::text));
  }
}
