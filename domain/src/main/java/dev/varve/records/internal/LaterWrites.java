package dev.varve.records.internal;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.catalog.internal.RowProjection;
import dev.varve.catalog.internal.TableState;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Update;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Remembers which columns of a row were written directly while its table had parked events, so that
 * replaying an event that was parked before does not undo the write. A table with no parked events
 * stores nothing here.
 */
public final class LaterWrites {
  private static final int KEYS_PER_SWEEP = 1_000;

  /** What has happened to a row since an event was parked. {@code columnIds} were written. */
  public record Effect(boolean deleted, BitSet columnIds) {}

  /**
   * A delete, or a write of these columns. It came after the parked events up to {@code position}.
   * Positions start again when a queue empties, so the time tells a mark of an earlier queue.
   */
  private record WriteMark(long position, Instant at, boolean deleted, BitSet columnIds) {}

  private final CommitContext commit;
  private final Map<String, Long> lastParked = new HashMap<>();

  /** For the direct writes of one batch. */
  LaterWrites(CommitContext commit, List<PreparedStep> writes) {
    this.commit = commit;
    List<TypedKey> marks = new ArrayList<>();
    for (PreparedStep step : writes) {
      if (lastParked.computeIfAbsent(step.table().name(), this::readLastParked) > 0) {
        marks.add(keyOf(step.table().state(), step.key()));
      }
    }
    if (!marks.isEmpty()) {
      commit.keys().getAll(marks);
    }
  }

  /**
   * A queue's state starts with its size and the position of its last event. 0 if there is none.
   */
  private long readLastParked(String table) {
    Bytes queue = commit.keys().get(Keyspace.queue(table));
    if (queue == null) {
      return 0;
    }
    ByteReader in = ByteReader.checksummed(queue.array(), "the queue of table " + table);
    in.count();
    return in.count();
  }

  /** Records a write that turns the row {@code old} into {@code now}. Either is null if absent. */
  void record(PreparedStep step, @Nullable RowValues old, @Nullable RowValues now) {
    long position = lastParked.getOrDefault(step.table().name(), 0L);
    if (position == 0) {
      return;
    }
    TableState table = step.table().state();
    TypedKey key = keyOf(table, step.key());
    BitSet written = now == null ? new BitSet() : writtenColumns(step, old, now);
    List<WriteMark> marks = new ArrayList<>();
    if (now != null) {
      for (WriteMark earlier : decode(table, commit.keys().get(key))) {
        earlier.columnIds.andNot(written);
        if (earlier.deleted || !earlier.columnIds.isEmpty()) {
          marks.add(earlier);
        }
      }
    }
    marks.add(new WriteMark(position, commit.now(), now == null, written));
    commit
        .keys()
        .put(
            key,
            new ByteWriter()
                .count(table.id())
                .list(marks, LaterWrites::encode)
                .toChecksummedBytes());
  }

  /** A put writes every column that its client knows, and an update only those that it names. */
  private static BitSet writtenColumns(PreparedStep step, @Nullable RowValues old, RowValues now) {
    Update update = step.step().update();
    RowLayout layout = step.table().layout();
    BitSet ids = new BitSet();
    for (RowProjection.Field field : step.table().pin().forWriting().fields()) {
      int position = field.position();
      boolean written =
          update == null
              || old == null
              || update.values().containsKey(field.name())
              || update.amounts().containsKey(field.name())
              || layout.keyPositions().contains(position)
              || !Objects.deepEquals(
                  RowCodec.asType(old.get(position), field.column().type()),
                  RowCodec.asType(now.get(position), field.column().type()));
      if (written && position < layout.storedColumns()) {
        ids.set(layout.columns().get(position).id());
      }
    }
    return ids;
  }

  /** The direct writes to a row that came after the event at this position was parked. */
  static Effect since(
      TenantView view, TableState table, Bytes row, long position, Instant parkedAt) {
    boolean deleted = false;
    BitSet ids = new BitSet();
    for (WriteMark mark : decode(table, view.get(keyOf(table, row)))) {
      if (position <= mark.position && !parkedAt.isAfter(mark.at)) {
        deleted |= mark.deleted;
        ids.or(mark.columnIds);
      }
    }
    return new Effect(deleted, ids);
  }

  /** Deletes some marks of a table that has no parked event left. Returns whether more remain. */
  public static boolean sweep(WritableTenantView keys, String table) {
    ScanPage page =
        keys.scan(Keyspace.laterWrites(table).prefixSpan(), false, KEYS_PER_SWEEP, PageSize.BYTES);
    if (!page.items().isEmpty()) {
      keys.clear(
          page.items()
              .get(0)
              .typedKey()
              .through(page.items().get(page.items().size() - 1).typedKey()));
    }
    return page.more();
  }

  /** The key omits the table's id, so that an erasure also finds the marks of a dropped table. */
  static TypedKey keyOf(TableState table, Bytes row) {
    Hash hash = Hash.of(row.array());
    return Keyspace.laterWrites(table.name()).plus(Bytes.wrap(hash.bytes()));
  }

  private static void encode(ByteWriter out, WriteMark mark) {
    out.count(mark.position).time(mark.at).flag(mark.deleted).bytes(mark.columnIds.toByteArray());
  }

  /** Empty if the marks are those of a dropped table of the same name. */
  private static List<WriteMark> decode(TableState table, @Nullable Bytes stored) {
    if (stored == null) {
      return List.of();
    }
    ByteReader marks =
        ByteReader.checksummed(stored.array(), "the writes that followed a parked event");
    return marks.count() != table.id()
        ? List.of()
        : marks.list(
            in -> new WriteMark(in.count(), in.time(), in.flag(), BitSet.valueOf(in.bytes())));
  }
}
