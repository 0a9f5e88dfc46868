package dev.varve.tenancy.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * One put, delete or range removal on a partition's raw store keys, below the level of {@link
 * Slot}. An export's journal and a backup are lists of edits. Applying a list twice has the same
 * result as applying it once.
 *
 * @param rest the value of a put, or the end of a removed range
 */
public record Edit(Kind kind, Space space, Bytes key, Bytes rest) {
  /** In the order of their stored numbers. */
  private static final List<Kind> KINDS = List.of(Kind.PUT, Kind.DELETE, Kind.REMOVE_RANGE);

  /** What an edit does. */
  public enum Kind {
    PUT,
    DELETE,
    REMOVE_RANGE
  }

  public static Edit put(Entry entry) {
    Key key = entry.key();
    return new Edit(Kind.PUT, key.space(), Bytes.wrap(key.bytes()), Bytes.wrap(entry.value()));
  }

  /** What a buffer has done to one partition, in the order that it takes effect. */
  public static List<Edit> in(WriteBuffer buffer, Partition partition) {
    List<Edit> edits = new ArrayList<>();
    for (Range range : buffer.removedRanges()) {
      if (range.partition().equals(partition)) {
        Bytes from = Bytes.wrap(range.keyOf(range.storedFrom()).bytes());
        Bytes to = Bytes.wrap(range.keyOf(range.storedTo()).bytes());
        edits.add(new Edit(Kind.REMOVE_RANGE, range.space(), from, to));
      }
    }
    buffer.deletes().stream()
        .filter(key -> key.partition().equals(partition))
        .forEach(
            key ->
                edits.add(
                    new Edit(Kind.DELETE, key.space(), Bytes.wrap(key.bytes()), Bytes.EMPTY)));
    Stream.concat(buffer.puts().stream(), buffer.appends().stream())
        .filter(entry -> entry.key().partition().equals(partition))
        .forEach(entry -> edits.add(put(entry)));
    return edits;
  }

  public Key keyIn(Partition partition) {
    return Key.of(partition, space, key.array());
  }

  public void write(Packer out) {
    out.octet(2 * KINDS.indexOf(kind) + (space == Space.LOG ? 1 : 0))
        .bytes(key.array())
        .bytes(rest.array());
  }

  /** Reads edits that were written one after another. */
  public static List<Edit> readAll(Bytes packed) {
    Unpacker in = Unpacker.of(packed.array(), "a list of changes");
    List<Edit> edits = new ArrayList<>();
    while (in.hasMore()) {
      int tag = in.octet();
      if (tag / 2 >= KINDS.size()) {
        throw in.damaged();
      }
      Space space = tag % 2 == 1 ? Space.LOG : Space.STATE;
      edits.add(
          new Edit(KINDS.get(tag / 2), space, Bytes.wrap(in.bytes()), Bytes.wrap(in.bytes())));
    }
    return edits;
  }
}
