package dev.varve.commit.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;

/**
 * Encodes and decodes a change's result, which is stored as a receipt and returned to a caller that
 * retries with the same idempotency key.
 */
public interface ReceiptCodec<T> {
  ReceiptCodec<Long> COUNT =
      new ReceiptCodec<>() {
        @Override
        public void write(ByteWriter out, Long result) {
          out.count(result);
        }

        @Override
        public Long read(ByteReader in) {
          return in.count();
        }
      };

  void write(ByteWriter out, T result);

  T read(ByteReader in);
}
