package dev.varve.records.spi;

import dev.varve.records.Row;
import dev.varve.records.WriteResult;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link WriteResult}.
 *
 * @param onlyRow if the batch's one write is a put or an insert, that row as its writer reads it.
 *     It does not cross gRPC, and is no part of the result's equality.
 */
public record WriteResultValue(
    long written, long deleted, OptionalLong seq, List<Row> updated, @Nullable Row onlyRow)
    implements WriteResult {
  public WriteResultValue(long written, long deleted, OptionalLong seq) {
    this(written, deleted, seq, List.of(), null);
  }

  /** A result's counts and ledger entry, with these rows. */
  public static WriteResultValue of(WriteResult counts, List<Row> updated, @Nullable Row onlyRow) {
    return new WriteResultValue(counts.written(), counts.deleted(), counts.seq(), updated, onlyRow);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof WriteResultValue that
        && written == that.written
        && deleted == that.deleted
        && seq.equals(that.seq)
        && updated.equals(that.updated);
  }

  @Override
  public int hashCode() {
    return Objects.hash(written, deleted, seq, updated);
  }
}
