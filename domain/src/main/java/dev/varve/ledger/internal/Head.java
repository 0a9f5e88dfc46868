package dev.varve.ledger.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Tally;
import dev.varve.tenancy.internal.TenantView;
import java.time.Instant;

/**
 * The end of a tenant's chain: all that an append needs to know. The usage rides on it, since every
 * write saves it anyway.
 */
record Head(long size, Hash lastHash, Instant lastTime, Tally usage) {
  static final Head EMPTY = new Head(0, Hash.ZERO, Instant.EPOCH, Tally.ZERO);

  static Head read(TenantView view) {
    view.requireTenant();
    return decode(requireNonNull(view.get(Keyspace.HEAD)));
  }

  static Head decode(Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "the ledger's head");
    return new Head(in.count(), in.hash(), in.time(), Tally.read(in));
  }

  Head withUsage(Tally next) {
    return new Head(size, lastHash, lastTime, next);
  }

  byte[] encode() {
    return usage.write(new Packer().count(size).hash(lastHash).time(lastTime)).sealed();
  }
}
