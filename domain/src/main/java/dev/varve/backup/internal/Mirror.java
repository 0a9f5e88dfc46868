package dev.varve.backup.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Transaction;
import dev.varve.tenancy.internal.Edit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Copies a partition's keys to the target store, and deletes target keys that the source lacks. It
 * compares a batch at a time and writes only the differences. It saves no position: running it
 * again is how a copy resumes, and how it is verified.
 */
final class Mirror {
  /**
   * The last key that a batch covered, or null at the end of the key space, and whether the two
   * sides differed.
   */
  private record Step(@Nullable Key last, boolean differed) {}

  private final @Nullable Site source;
  private final Landing landing;

  /** A null source stands for an empty one. */
  Mirror(@Nullable Site source, Landing landing) {
    this.source = source;
    this.landing = landing;
  }

  /**
   * With {@code verifying}, a batch that had to be written is compared again, and must then be
   * equal.
   */
  void run(boolean verifying, Meter meter) {
    landing.rewind();
    for (Space space : Space.values()) {
      for (Range rest = Range.all(landing.partition(), space); rest != null; ) {
        Range range = rest;
        Batch wanted =
            source == null
                ? new Scan(range, false, 1, 1).newBatch()
                : source.read(snapshot -> Site.batch(snapshot, range));
        Step step = landing.write(transaction -> reconcile(transaction, range, wanted));
        Range done = upTo(range, step.last());
        if (verifying && step.differed()) {
          verify(done, wanted);
        }
        for (Entry entry : wanted.entries()) {
          Edit edit = Edit.put(entry);
          if (done.contains(entry.key()) && Cargo.travels(edit)) {
            landing.holdsBack(edit);
            meter.add(edit);
          }
        }
        rest = step.last() == null ? null : range.past(step.last(), false);
      }
    }
  }

  private Step reconcile(Transaction transaction, Range rest, Batch wanted) {
    Key last = wanted.isFull() ? Site.lastKey(wanted) : null;
    Batch present = Site.batch(transaction, upTo(rest, last));
    last = present.isFull() ? Site.lastKey(present) : last;
    Range range = upTo(rest, last);
    Map<Bytes, Edit> want = carried(wanted, range);
    Map<Bytes, Edit> have = carried(present, range);
    List<Edit> edits = new ArrayList<>();
    if (range.space() == Space.LOG && !want.entrySet().containsAll(have.entrySet())) {
      // Log keys can be removed only by range, and one range is far cheaper than many.
      transaction.expire(Site.through(present.entries().get(0).key(), Site.lastKey(present)));
      landing.apply(transaction, List.copyOf(want.values()));
      return new Step(last, true);
    }
    have.keySet().stream()
        .filter(key -> !want.containsKey(key))
        .forEach(key -> edits.add(new Edit(Edit.Kind.DELETE, Space.STATE, key, Bytes.EMPTY)));
    want.values().stream().filter(edit -> !edit.equals(have.get(edit.key()))).forEach(edits::add);
    return new Step(last, landing.apply(transaction, edits));
  }

  private void verify(Range range, Batch wanted) {
    Scan scan = new Scan(range, false, 3 * Site.BATCH_KEYS, 3 * Site.BATCH_BYTES);
    Batch present = landing.site().read(snapshot -> snapshot.scan(scan));
    if (present.isFull() || !carried(present, range).equals(carried(wanted, range))) {
      throw Errors.cannot(
          ErrorCode.CORRUPT,
          "copy " + Landing.describe(landing.partition()),
          "the target does not hold what was just written to it",
          "Check its database, and copy again");
    }
  }

  private static Range upTo(Range rest, @Nullable Key last) {
    return last == null ? rest : Site.through(rest.keyOf(rest.storedFrom()), last);
  }

  private static Map<Bytes, Edit> carried(Batch batch, Range range) {
    Map<Bytes, Edit> edits = new LinkedHashMap<>();
    batch.entries().stream()
        .filter(entry -> range.contains(entry.key()))
        .map(Edit::put)
        .filter(edit -> Cargo.travels(edit) && !Cargo.arrivesLast(edit))
        .forEach(edit -> edits.put(edit.key(), edit));
    return edits;
  }
}
