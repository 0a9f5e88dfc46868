package dev.varve.ports;

import java.security.SecureRandom;
import java.util.Random;

/** The source of the random part of every id. Safe to call from any thread. */
public interface Randomness {
  /** The next 64 random bits. */
  long nextLong();

  /** The platform's strong generator. */
  static Randomness system() {
    return new SecureRandom()::nextLong;
  }

  /** A repeatable sequence, for tests. Two writers on one store must not share a seed. */
  static Randomness seeded(long seed) {
    return new Random(seed)::nextLong;
  }
}
