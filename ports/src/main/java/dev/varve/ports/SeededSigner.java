package dev.varve.ports;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A signer for tests, whose keys are derived from a seed and held in memory. */
final class SeededSigner extends Ed25519Signer {
  private final Map<String, byte[]> keys = new ConcurrentHashMap<>();
  private final AtomicLong made = new AtomicLong();
  private final long seed;

  SeededSigner(long seed) {
    this.seed = seed;
  }

  @Override
  SecureRandom entropy() throws GeneralSecurityException {
    // Seeded before its first use, this generator draws on nothing else.
    SecureRandom entropy = SecureRandom.getInstance("SHA1PRNG");
    entropy.setSeed(ByteBuffer.allocate(16).putLong(seed).putLong(made.getAndIncrement()).array());
    return entropy;
  }

  @Override
  void storeKey(String name, byte[] pkcs8) {
    keys.put(name, pkcs8);
  }

  @Override
  Optional<byte[]> findKey(String name) {
    return Optional.ofNullable(keys.get(name));
  }

  @Override
  List<String> keyNames() {
    return List.copyOf(keys.keySet());
  }
}
