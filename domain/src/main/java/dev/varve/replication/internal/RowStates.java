package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.node.ChangeCapture;
import dev.varve.rollout.internal.ParkedRows;
import dev.varve.rollout.internal.RowEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Chosen rows of one file, all read at one place in the stream.
 *
 * @param position the number of the last message that the file had taken
 * @param rows for the first of the keys that were asked for. Large rows may leave no room for all.
 */
record RowStates(long position, List<RowState> rows) {
  private static final int MOST_LOGGED = 5_000;
  private static final int MOST_BYTES = VarveLimits.MIB;

  /**
   * One row.
   *
   * @param inFlight whether it has a change that is unsent, on its way, or waiting for a migration
   * @param digest 0 if the row does not exist
   * @param values empty if it does not exist, or they were not asked for
   */
  record RowState(boolean inFlight, long digest, List<@Nullable Object> values) {
    boolean exists() {
      return digest != 0;
    }

    private ByteWriter encode(ByteWriter out) {
      return out.flag(inFlight).fixed(digest).list(values, RowEvent::value);
    }

    private static RowState decode(ByteReader in) {
      boolean inFlight = in.flag();
      long digest = in.fixed();
      List<@Nullable Object> values = new ArrayList<>();
      for (int left = in.smallCount(); left > 0; left--) {
        values.add(RowEvent.value(in));
      }
      return new RowState(inFlight, digest, values);
    }
  }

  static RowStates read(
      NodeTarget target,
      WatchedTable table,
      ComparedTable compared,
      List<List<Object>> keys,
      boolean withValues) {
    List<ChangeCapture.LoggedChange> log = target.file.capture().oldest(MOST_LOGGED);
    boolean allInFlight =
        log.size() == MOST_LOGGED
            || target.file.notes().get(NodeKeys.sweep(table.tracked.id())) != null;
    Set<Bytes> logged =
        log.stream()
            .filter(
                line ->
                    line.id() == table.tracked.id() && line.cause() != ChangeCapture.Cause.BASELINE)
            .flatMap(line -> Stream.ofNullable(table.keyOf(line)))
            .map(table::identify)
            .collect(Collectors.toSet());
    StuckEvents stuck = new StuckEvents(target, table, compared.hasOneVersion());
    List<RowState> rows = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < keys.size() && bytes < MOST_BYTES; i++) {
      Bytes identity = table.identify(keys.get(i));
      ParkedRows.ParkedWrite parked = stuck.parked.firstFor(identity);
      boolean inFlight =
          allInFlight
              || logged.contains(identity)
              || (parked == null
                  ? !target.outbox.forRow(table.tracked.id(), identity).isEmpty()
                  : !stuck.isStuck(parked));
      Map<String, @Nullable Object> row = table.rows.read(keys.get(i));
      List<@Nullable Object> values = row == null ? List.of() : compared.valuesOf(table, row);
      rows.add(
          new RowState(
              inFlight,
              row == null ? 0 : ComparedTable.digest(values),
              withValues ? values : List.of()));
      bytes += rows.get(i).encode(new ByteWriter()).length();
    }
    return new RowStates(target.position(), rows);
  }

  ByteWriter encode(ByteWriter out) {
    return out.count(position).list(rows, (to, row) -> row.encode(to));
  }

  static RowStates decode(ByteReader in) {
    return new RowStates(in.count(), in.list(RowState::decode));
  }
}
