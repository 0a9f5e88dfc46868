package dev.varve.records.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.ledger.internal.Receipt;
import dev.varve.records.WriteResult;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** Implements {@link WriteResult}, with the encoding that is stored under an idempotency key. */
public record Written(long written, long deleted, OptionalLong seq) implements WriteResult {
  static final Receipt<WriteResult> RECEIPT =
      new Receipt<>() {
        @Override
        public void write(Packer out, WriteResult result) {
          out.count(result.written()).count(result.deleted()).count(result.seq().orElse(0));
        }

        @Override
        public WriteResult read(Unpacker in) {
          return new Written(
              in.count(), in.count(), LongStream.of(in.count()).filter(seq -> seq > 0).findFirst());
        }
      };
}
