package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * The values of one column that differed after a rebuild. On one node, a conversion looks the same
 * as the application's writes before the triggers were back. But a conversion makes the same
 * changes on every node, so comparing two nodes' changes tells which it was.
 *
 * @param name the column's name after the rebuild
 * @param sample the lowest hashes of a changed row's key with its new value
 * @param converted the verdict, once the rebuild is settled
 */
record ColumnChanges(String name, long count, NavigableSet<Long> sample, boolean converted) {
  private static final int SAMPLE = 16;

  static ColumnChanges none(String name) {
    return new ColumnChanges(name, 0, new TreeSet<>(), false);
  }

  ColumnChanges plus(Bytes row, long newDigest) {
    NavigableSet<Long> next = new TreeSet<>(sample);
    next.add(Hash.of(row.array(), new ByteWriter().fixed(newDigest).toBytes()).leadingLong());
    if (next.size() > SAMPLE) {
      next.remove(next.last());
    }
    return new ColumnChanges(name, count + 1, next, false);
  }

  ColumnChanges withVerdict(boolean verdict) {
    return new ColumnChanges(name, count, sample, verdict);
  }

  boolean coversNearlyAll(long rows) {
    return 10 * count >= 9 * rows;
  }

  /** Whether at least half of the smaller sample is in the other. */
  boolean resembles(ColumnChanges other) {
    long shared = sample.stream().filter(other.sample::contains).count();
    return shared > 0 && 2 * shared >= Math.min(sample.size(), other.sample.size());
  }

  ByteWriter encode(ByteWriter out) {
    return out.text(name).count(count).list(sample, ByteWriter::fixed).flag(converted);
  }

  static ColumnChanges decode(ByteReader in) {
    return new ColumnChanges(
        in.text(), in.count(), new TreeSet<>(in.list(ByteReader::fixed)), in.flag());
  }
}
