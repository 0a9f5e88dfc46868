package dev.varve.rollout.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.rollout.Reason;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A parked event as it is stored in its table's queue.
 *
 * @param seq its sequence number in the queue
 * @param rows the rows under which it is indexed
 */
record Parked(
    long seq, RowEvent event, Instant parkedAt, List<Reason> reasons, long tries, Set<Hash> rows) {
  Parked with(List<Reason> newReasons, long newTries) {
    return new Parked(seq, event, parkedAt, List.copyOf(newReasons), newTries, rows);
  }

  Parked under(Set<Hash> newRows) {
    return new Parked(seq, event, parkedAt, reasons, tries, newRows);
  }

  byte[] encode() {
    return event
        .encode(new Packer().count(seq))
        .time(parkedAt)
        .list(reasons, (out, reason) -> out.text(reason.kind().name()).text(reason.detail()))
        .count(tries)
        .list(rows, Packer::hash)
        .sealed();
  }

  static Parked decode(Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "a parked event");
    return new Parked(
        in.count(),
        RowEvent.decode(in),
        in.time(),
        in.list(each -> new Results.Because(each.named(Reason.Kind.class), each.text())),
        in.count(),
        new LinkedHashSet<>(in.list(Unpacker::hash)));
  }
}
