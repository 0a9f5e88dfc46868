package dev.varve.ledger.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Ed25519;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerKey;
import dev.varve.ports.Signer;
import dev.varve.storage.internal.Keyspace;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Signs ledger checkpoints, and creates and rotates the signing keys. The public keys are kept in
 * the store, so that all its servers sign with the same key; the private keys stay with the {@link
 * Signer}.
 */
public final class CheckpointSigner {
  private final LedgerAccess system;
  private final @Nullable Signer signer;

  public CheckpointSigner(LedgerAccess system, @Nullable Signer signer) {
    this.system = system;
    this.signer = signer;
  }

  /** The store's public keys, newest first. Creates the first key if there is none. */
  public List<LedgerKey> keys() {
    List<LedgerKey> keys = system.readDurable(view -> decode(view.get(Keyspace.LEDGER_KEYS)));
    return keys.isEmpty() ? add(false) : keys;
  }

  /** Whether the store's list has the key with this text. */
  public static boolean isListed(LedgerAccess system, String key) {
    return decode(system.reader().get(Keyspace.LEDGER_KEYS)).stream()
        .anyMatch(listed -> listed.toString().equals(key));
  }

  public LedgerKey rotate() {
    return add(true).get(0);
  }

  private List<LedgerKey> add(boolean rotating) {
    LedgerKey key = LedgerKey.of(use(Signer::newKey));
    return system.updateLedger(
        commit -> {
          List<LedgerKey> keys = decode(commit.keys().get(Keyspace.LEDGER_KEYS));
          // Of servers that race to make the first key, one wins for all.
          if (rotating || keys.isEmpty()) {
            keys.add(0, key);
            commit.keys().put(Keyspace.LEDGER_KEYS, encode(keys));
            commit.record(EventType.LEDGER_KEY_ADDED, Map.of("key", key.toString()));
          }
          return keys;
        });
  }

  Checkpoint sign(String origin, MerkleFrontier tree) {
    LedgerKey key = keys().get(0);
    String body = origin + "\n" + tree.size() + "\n" + MerkleHashing.base64(tree.root()) + "\n";
    byte[] signature =
        use(keys -> keys.sign(key.bytes(), body.getBytes(UTF_8)))
            .filter(made -> Ed25519.verifies(key.bytes(), body.getBytes(UTF_8), made))
            .orElseThrow(
                () ->
                    Errors.cannot(
                        ErrorCode.UNAVAILABLE,
                        "sign a checkpoint",
                        "the private half of the store's key " + key.id() + " is not here",
                        "Copy ledger-keys/ from the home that made it, or if that is lost run `varve ledger key "
                            + CallerOption.ROTATE.flag()
                            + "`"));
    byte[] named = new ByteWriter().raw(HexFormat.of().parseHex(key.id())).raw(signature).toBytes();
    return Checkpoint.parse(body + "\n\u2014 varve " + Base64.getEncoder().encodeToString(named));
  }

  private <T> T use(Function<Signer, T> work) {
    if (signer == null) {
      throw Errors.invalid(
          "use a ledger key",
          "the store was opened with no place for private keys",
          "Open it with Varve.builder().signer(Signer.inDirectory(path))");
    }
    try {
      return work.apply(signer);
    } catch (UncheckedIOException e) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "use the ledger's private keys",
          String.valueOf(e.getCause()),
          "Check ledger-keys/ in the home");
    }
  }

  /** A store's stored list of keys, followed by those of another list that it lacks. */
  public static byte[] merged(@Nullable Bytes own, Bytes others) {
    return encode(Stream.concat(decode(own).stream(), decode(others).stream()).distinct().toList());
  }

  private static List<LedgerKey> decode(@Nullable Bytes stored) {
    return stored == null
        ? new ArrayList<>()
        : ByteReader.checksummed(stored.array(), "the ledger's keys")
            .list(in -> LedgerKey.of(in.raw(Ed25519.KEY_BYTES)));
  }

  private static byte[] encode(List<LedgerKey> keys) {
    return new ByteWriter().list(keys, (out, key) -> out.raw(key.bytes())).toChecksummedBytes();
  }
}
