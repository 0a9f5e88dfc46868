package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;

/** How a change's result is remembered, for a caller that repeats its idempotency key. */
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
