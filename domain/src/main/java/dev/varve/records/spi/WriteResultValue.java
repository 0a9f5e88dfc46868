package dev.varve.records.spi;

import dev.varve.commit.internal.ReceiptCodec;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.records.WriteResult;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Implements {@link WriteResult}, with the encoding that is stored under an idempotency key. */
public record WriteResultValue(long written, long deleted, OptionalLong seq)
    implements WriteResult {
  public static final ReceiptCodec<WriteResult> RECEIPT =
      new ReceiptCodec<>() {
        @Override
        public void write(ByteWriter out, WriteResult result) {
          out.count(result.written()).count(result.deleted()).count(result.seq().orElse(0));
        }

        @Override
        public WriteResult read(ByteReader in) {
          return new WriteResultValue(
              in.count(), in.count(), LongStream.of(in.count()).filter(seq -> seq > 0).findFirst());
        }
      };
}
