package dev.varve.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.Ed25519;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The Ed25519 public key that verifies checkpoints. Its text form is a verifier key of the C2SP
 * signed note format.
 */
public final class LedgerKey {
  /** The same for every store and tenant, so that a key's id depends on the key alone. */
  static final String NAME = "varve";

  private static final byte[] ED25519 = {1};
  private static final Pattern TEXT =
      Pattern.compile(NAME + "\\+[0-9a-f]{8}\\+([A-Za-z0-9+/]{44})");

  private final byte[] publicKey;

  private LedgerKey(byte[] publicKey) {
    this.publicKey = publicKey;
  }

  /** The key with these 32 bytes, as in RFC 8032. */
  public static LedgerKey of(byte[] publicKey) {
    if (publicKey.length != Ed25519.KEY_BYTES) {
      throw Errors.invalid(
          "use the public key", "it does not have 32 bytes", "Give an Ed25519 key");
    }
    return new LedgerKey(publicKey.clone());
  }

  /** Reads what {@link #toString} wrote, or throws {@code invalid_argument}. */
  public static LedgerKey parse(String text) {
    Matcher parts = TEXT.matcher(text.strip());
    if (parts.matches()) {
      LedgerKey key = of(Bytes.wrap(Base64.getDecoder().decode(parts.group(1))).from(1).array());
      if (key.toString().equals(parts.group())) {
        return key;
      }
    }
    // The text is not shown: it may be a private key, given by mistake.
    throw Errors.invalid(
        "read the public key",
        "it is damaged, or not of the form varve+ID+BASE64",
        "Give what `varve ledger key` prints");
  }

  /** The 8 hex digits by which a signature names this key. */
  public String id() {
    return Hash.of((NAME + "\n").getBytes(UTF_8), ED25519, publicKey).toString().substring(0, 8);
  }

  /** The key's 32 bytes. */
  public byte[] bytes() {
    return publicKey.clone();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LedgerKey key && Arrays.equals(publicKey, key.publicKey);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(publicKey);
  }

  /** {@code varve+ID+BASE64}. */
  @Override
  public String toString() {
    byte[] typed = new ByteWriter().raw(ED25519).raw(publicKey).toBytes();
    return NAME + "+" + id() + "+" + Base64.getEncoder().encodeToString(typed);
  }
}
