package dev.varve.encoding.internal;

import dev.varve.encoding.spi.Bytes;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.NoSuchAlgorithmException;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;

/** Checks Ed25519 signatures. */
public final class Ed25519 {
  public static final int KEY_BYTES = 32;

  private static final int SIGNATURE_BYTES = 64;

  /** What X.509 puts before a key's own bytes (RFC 8410). */
  private static final Bytes X509 = Bytes.wrap(HexFormat.of().parseHex("302a300506032b6570032100"));

  private Ed25519() {}

  /** Whether this key, as the 32 bytes of RFC 8032, made this signature. */
  public static boolean verifies(byte[] publicKey, byte[] message, byte[] signature) {
    if (publicKey.length != KEY_BYTES || signature.length != SIGNATURE_BYTES) {
      return false;
    }
    try {
      Signature check = Signature.getInstance("Ed25519");
      check.initVerify(
          KeyFactory.getInstance("Ed25519")
              .generatePublic(new X509EncodedKeySpec(X509.plus(Bytes.wrap(publicKey)).array())));
      check.update(message);
      return check.verify(signature);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every JVM from 15 on has Ed25519", e);
    } catch (GeneralSecurityException notAPoint) {
      return false;
    }
  }
}
