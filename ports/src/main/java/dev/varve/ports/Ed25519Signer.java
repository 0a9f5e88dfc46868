package dev.varve.ports;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Base class of the signers that use the JDK's Ed25519. A subclass stores the private keys, each
 * under its public key in hex.
 */
abstract class Ed25519Signer implements Signer {
  private static final String ALGORITHM = "Ed25519";
  private static final int PUBLIC_BYTES = 32;

  abstract SecureRandom entropy() throws GeneralSecurityException;

  abstract void storeKey(String name, byte[] pkcs8) throws IOException;

  abstract Optional<byte[]> findKey(String name) throws IOException;

  abstract List<String> keyNames() throws IOException;

  @Override
  public final byte[] newKey() {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
      generator.initialize(NamedParameterSpec.ED25519, entropy());
      KeyPair pair = generator.generateKeyPair();
      // X.509 ends with the key's own bytes.
      byte[] x509 = pair.getPublic().getEncoded();
      byte[] publicKey = Arrays.copyOfRange(x509, x509.length - PUBLIC_BYTES, x509.length);
      storeKey(HexFormat.of().formatHex(publicKey), pair.getPrivate().getEncoded());
      return publicKey;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every JVM from 15 on has Ed25519", e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public final Optional<byte[]> sign(byte[] publicKey, byte[] message) {
    String name = HexFormat.of().formatHex(publicKey);
    try {
      Optional<byte[]> pkcs8 = findKey(name);
      if (pkcs8.isEmpty()) {
        return Optional.empty();
      }
      Signature signature = Signature.getInstance(ALGORITHM);
      signature.initSign(
          KeyFactory.getInstance(ALGORITHM).generatePrivate(new PKCS8EncodedKeySpec(pkcs8.get())));
      signature.update(message);
      return Optional.of(signature.sign());
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new UncheckedIOException(new IOException("the private key " + name + " is damaged", e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public final List<byte[]> publicKeys() {
    try {
      return keyNames().stream().sorted().map(HexFormat.of()::parseHex).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
