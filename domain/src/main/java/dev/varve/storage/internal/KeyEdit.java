package dev.varve.storage.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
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
 * TypedKey}. An export's journal and a backup are lists of edits. Applying a list twice has the
 * same result as applying it once.
 *
 * @param valueOrEnd the value of a put, or the end of a removed range
 */
public record KeyEdit(Kind kind, Space space, Bytes key, Bytes valueOrEnd) {
  /** In the order of their stored numbers. */
  private static final List<Kind> KINDS = List.of(Kind.PUT, Kind.DELETE, Kind.REMOVE_RANGE);

  /** What an edit does. */
  public enum Kind {
    PUT,
    DELETE,
    REMOVE_RANGE
  }

  public static KeyEdit put(Entry entry) {
    Key key = entry.key();
    return new KeyEdit(Kind.PUT, key.space(), Bytes.wrap(key.bytes()), Bytes.wrap(entry.value()));
  }

  /** What a buffer has done to one partition, in the order that it takes effect. */
  public static List<KeyEdit> in(WriteBuffer buffer, Partition partition) {
    List<KeyEdit> edits = new ArrayList<>();
    for (Range range : buffer.removedRanges()) {
      if (range.partition().equals(partition)) {
        Bytes from = Bytes.wrap(range.keyOf(range.storedFrom()).bytes());
        Bytes to = Bytes.wrap(range.keyOf(range.storedTo()).bytes());
        edits.add(new KeyEdit(Kind.REMOVE_RANGE, range.space(), from, to));
      }
    }
    buffer.deletes().stream()
        .filter(key -> key.partition().equals(partition))
        .forEach(
            key ->
                edits.add(
                    new KeyEdit(Kind.DELETE, key.space(), Bytes.wrap(key.bytes()), Bytes.EMPTY)));
    Stream.concat(buffer.puts().stream(), buffer.appends().stream())
        .filter(entry -> entry.key().partition().equals(partition))
        .forEach(entry -> edits.add(put(entry)));
    return edits;
  }

  public Key keyIn(Partition partition) {
    return Key.of(partition, space, key.array());
  }

  public void write(ByteWriter out) {
    out.octet(2 * KINDS.indexOf(kind) + (space == Space.LOG ? 1 : 0))
        .bytes(key.array())
        .bytes(valueOrEnd.array());
  }

  /** Reads edits that were written one after another. */
  public static List<KeyEdit> readAll(Bytes packed) {
    ByteReader in = ByteReader.of(packed.array(), "a list of changes");
    List<KeyEdit> edits = new ArrayList<>();
    while (in.hasMore()) {
      int tag = in.octet();
      if (tag / 2 >= KINDS.size()) {
        throw in.damaged();
      }
      Space space = tag % 2 == 1 ? Space.LOG : Space.STATE;
      edits.add(
          new KeyEdit(KINDS.get(tag / 2), space, Bytes.wrap(in.bytes()), Bytes.wrap(in.bytes())));
    }
    return edits;
  }
}
