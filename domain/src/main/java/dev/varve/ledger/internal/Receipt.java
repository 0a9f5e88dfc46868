package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;

/**
 * Encodes and decodes a change's result, which is stored as a receipt and returned to a caller that
 * retries with the same idempotency key.
 */
public interface Receipt<T> {
  Receipt<Long> COUNT =
      new Receipt<>() {
        @Override
        public void write(Packer out, Long result) {
          out.count(result);
        }

        @Override
        public Long read(Unpacker in) {
          return in.count();
        }
      };

  void write(Packer out, T result);

  T read(Unpacker in);
}
