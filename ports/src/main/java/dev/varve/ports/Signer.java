package dev.varve.ports;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * Holds the private Ed25519 keys that sign a ledger's checkpoints, outside the store. A key is
 * identified by its public key, as the 32 bytes of RFC 8032. Safe to call from any thread. A
 * failure to reach the keys is an {@link java.io.UncheckedIOException}.
 */
public interface Signer {
  /** Generates a key pair, stores the private key durably, and returns the public key. */
  byte[] newKey();

  /** The signature of a message; empty if that key is not held here. */
  Optional<byte[]> sign(byte[] publicKey, byte[] message);

  /** The public keys of all the private keys held here. */
  List<byte[]> publicKeys();

  /**
   * Stores each private key as a PKCS #8 file that only its owner can read, named by its public key
   * in hex. The directory is created when the first key is.
   */
  static Signer inDirectory(Path directory) {
    return new FileSigner(directory);
  }

  /**
   * A repeatable sequence of keys, kept in memory, for tests. Anyone who knows the seed can sign.
   */
  static Signer seeded(long seed) {
    return new SeededSigner(seed);
  }
}
