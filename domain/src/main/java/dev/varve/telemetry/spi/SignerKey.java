package dev.varve.telemetry.spi;

import dev.varve.encoding.internal.Ed25519;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.telemetry.TrustedKey;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Base64;

/** An Ed25519 public key, in DER form, that verifies the signatures of rule files. */
public record SignerKey(Bytes der) implements TrustedKey {
  static final String ALGORITHM = "Ed25519";
  private static final String BEGIN = "-----BEGIN PUBLIC KEY-----";
  private static final String END = "-----END PUBLIC KEY-----";

  public static SignerKey parse(String pem) {
    int from = pem.indexOf(BEGIN);
    int to = pem.indexOf(END);
    if (from < 0 || to < from + BEGIN.length()) {
      throw new InvalidValueException(
          "the key is not a public key in PEM form", "Give text that starts with " + BEGIN);
    }
    try {
      return of(decode(Base64.getMimeDecoder().decode(pem.substring(from + BEGIN.length(), to))));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new InvalidValueException(
          "the key is damaged, or is not an Ed25519 key", "Make one with `varve rules keygen`");
    }
  }

  public static SignerKey of(PublicKey key) {
    return new SignerKey(Bytes.wrap(key.getEncoded()));
  }

  private static PublicKey decode(byte[] der) throws GeneralSecurityException {
    return KeyFactory.getInstance(ALGORITHM).generatePublic(new X509EncodedKeySpec(der));
  }

  boolean signed(byte[] message, byte[] signature) {
    // X.509 ends with the key's own bytes.
    return Ed25519.verifies(der.from(der.length() - Ed25519.KEY_BYTES).array(), message, signature);
  }

  public Hash hash() {
    return Hash.of(der.array());
  }

  @Override
  public String id() {
    return hash().toString();
  }

  @Override
  public String pem() {
    return BEGIN + "\n" + Base64.getEncoder().encodeToString(der.array()) + "\n" + END + "\n";
  }
}
