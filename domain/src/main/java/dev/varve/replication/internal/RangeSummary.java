package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import java.util.List;

/** A range of a table's rows, cut into consecutive parts that each have a digest. */
record RangeSummary(List<RangePart> parts) {

  /**
   * The rows after the part before, through {@code lastKey}.
   *
   * @param digest the sum of the rows' digests
   */
  record RangePart(List<Object> lastKey, long rows, long digest) {
    RangePart plus(RangePart next) {
      return new RangePart(next.lastKey, rows + next.rows, digest + next.digest);
    }
  }

  long rows() {
    return parts.stream().mapToLong(RangePart::rows).sum();
  }

  long digest() {
    return parts.stream().mapToLong(RangePart::digest).sum();
  }

  boolean hasSameRows(long otherRows, long otherDigest) {
    return rows() == otherRows && digest() == otherDigest;
  }

  /** Whether each part is one row. */
  boolean listsRows() {
    return rows() == parts.size();
  }

  ByteWriter encode(ByteWriter out) {
    return out.list(
        parts,
        (to, part) -> RowKeyRange.writeKey(to, part.lastKey).count(part.rows).fixed(part.digest));
  }

  static RangeSummary decode(ByteReader in) {
    return new RangeSummary(
        in.list(part -> new RangePart(RowKeyRange.readKey(part), part.count(), part.fixed())));
  }
}
