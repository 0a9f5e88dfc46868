package dev.varve.rollout.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.rollout.Reason;
import dev.varve.rollout.spi.RolloutResults;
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
record ParkedEvent(
    long seq, RowEvent event, Instant parkedAt, List<Reason> reasons, long tries, Set<Hash> rows) {
  ParkedEvent with(List<Reason> newReasons, long newTries) {
    return new ParkedEvent(seq, event, parkedAt, List.copyOf(newReasons), newTries, rows);
  }

  ParkedEvent withRows(Set<Hash> newRows) {
    return new ParkedEvent(seq, event, parkedAt, reasons, tries, newRows);
  }

  byte[] encode() {
    return event
        .encode(new ByteWriter().count(seq))
        .time(parkedAt)
        .list(reasons, (out, reason) -> out.text(reason.kind().name()).text(reason.detail()))
        .count(tries)
        .list(rows, ByteWriter::hash)
        .toChecksummedBytes();
  }

  static ParkedEvent decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a parked event");
    return new ParkedEvent(
        in.count(),
        RowEvent.decode(in),
        in.time(),
        in.list(each -> new RolloutResults.ReasonValue(each.named(Reason.Kind.class), each.text())),
        in.count(),
        new LinkedHashSet<>(in.list(ByteReader::hash)));
  }
}
