package dev.varve.records.internal;

import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RepeatedTransaction;
import java.util.List;

/**
 * What an idempotency key remembers of a transaction that read before it wrote. A repeat of such a
 * transaction reads the first run's writes, and so sends another batch. Any such transaction under
 * the key therefore counts as the same request.
 *
 * @param run identifies this run's reads and writes. An equal one is the same run, sent again
 *     because its answer was lost.
 */
record TransactionReceipt(Hash run) implements ReceiptCodec<WriteResult> {
  static TransactionReceipt of(WriteBatch batch, List<RangeRead> reads) {
    ByteWriter run = BatchDigest.of(batch);
    reads.forEach(read -> run.hash(read.digest()));
    return new TransactionReceipt(Hash.of(run.toBytes()));
  }

  static ByteWriter request() {
    return new ByteWriter().text("transaction");
  }

  @Override
  public void write(ByteWriter out, WriteResult result) {
    WriteReceipt.CODEC.write(out.hash(run), result);
  }

  @Override
  public WriteResult read(ByteReader in) {
    boolean sameRun = in.hash().equals(run);
    WriteResult first = WriteReceipt.CODEC.read(in);
    return sameRun ? first : RepeatedTransaction.of(first);
  }
}
