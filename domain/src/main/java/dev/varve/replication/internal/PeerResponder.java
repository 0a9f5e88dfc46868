package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.VarveException;
import dev.varve.replication.internal.PeerChannel.PacketKind;
import dev.varve.replication.internal.PeerChannel.PeerPacket;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers other nodes' requests about this node's file, a small step at a time. It never writes.
 */
final class PeerResponder {
  private static final Duration KEEP_ALIVE = Duration.ofSeconds(2);
  private static final int MOST_PARTS = 4_096;

  /** {@code work} is run until it returns the answer. */
  private record OpenAnswer(String to, long id, Supplier<@Nullable ByteWriter> work) {}

  private final SqliteReplica replica;
  private final RangeScanner scanner;
  private final PeerChannel channel;
  private final Deque<OpenAnswer> open = new ArrayDeque<>();
  private long keptAliveAt;

  PeerResponder(SqliteReplica replica, RangeScanner scanner, PeerChannel channel) {
    this.replica = replica;
    this.scanner = scanner;
    this.channel = channel;
  }

  /** Ignores a packet that is no request, or repeats an open one. */
  void accept(PeerPacket packet) {
    if (open.stream()
        .anyMatch(answer -> answer.id == packet.id() && answer.to.equals(packet.from()))) {
      return;
    } else if (open.isEmpty()) {
      keptAliveAt = replica.time.nanos();
    }
    try {
      Supplier<@Nullable ByteWriter> work =
          switch (packet.kind()) {
            case SUMMARIZE -> summary(packet.reader());
            case FETCH -> rows(packet.reader());
            case JOIN -> () -> replica.readTarget(JoinPoint::read).encode(new ByteWriter());
            default -> null;
          };
      if (work != null) {
        open.add(new OpenAnswer(packet.from(), packet.id(), work));
      }
    } catch (VarveException unreadable) {
      decline(packet.from(), packet.id(), "it cannot read the request");
    }
  }

  private Supplier<@Nullable ByteWriter> summary(ByteReader in) {
    RangeScanner.RangeScan scan =
        scanner.scan(
            ComparedTable.decode(in),
            true,
            RowKeyRange.decode(in),
            Math.min(MOST_PARTS, in.smallCount()));
    return () -> {
      RangeSummary summary = scan.advance();
      return summary == null ? null : summary.encode(new ByteWriter());
    };
  }

  private Supplier<@Nullable ByteWriter> rows(ByteReader in) {
    ComparedTable table = ComparedTable.decode(in);
    boolean withValues = in.flag();
    List<List<Object>> keys = in.list(RowKeyRange::readKey);
    return () ->
        replica
            .readTarget(
                target -> RowStates.read(target, table.in(target, true), table, keys, withValues))
            .encode(new ByteWriter());
  }

  boolean isBusy() {
    return !open.isEmpty();
  }

  /** Requests take turns, so that a large table holds up no small one. */
  boolean step() {
    if (open.isEmpty()) {
      return false;
    } else if (replica.time.nanos() - keptAliveAt >= KEEP_ALIVE.toNanos()) {
      keptAliveAt = replica.time.nanos();
      open.forEach(answer -> channel.send(answer.to, answer.id, PacketKind.WORKING, Bytes.EMPTY));
    }
    OpenAnswer next = open.removeFirst();
    try {
      ByteWriter answer = next.work.get();
      if (answer == null) {
        open.add(next);
      } else {
        channel.send(next.to, next.id, PacketKind.ANSWER, Bytes.of(answer));
      }
    } catch (ComparedTable.NotComparableException notNow) {
      decline(next.to, next.id, notNow.why);
    }
    return true;
  }

  private void decline(String to, long id, String why) {
    channel.send(to, id, PacketKind.DECLINED, Bytes.of(new ByteWriter().text(why)));
  }
}
