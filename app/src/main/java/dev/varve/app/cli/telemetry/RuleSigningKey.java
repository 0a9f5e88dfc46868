package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.input.files.PrivateFiles;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.TextFile;
import dev.varve.telemetry.spi.RuleFile;
import dev.varve.telemetry.spi.SignerKey;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.Signature;
import java.security.interfaces.EdECPrivateKey;
import java.security.spec.NamedParameterSpec;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Base64;

/**
 * Generates, loads and holds the Ed25519 key pair that signs rule sets. The private key is stored
 * as PKCS #8 in PEM, as OpenSSL writes it.
 */
final class RuleSigningKey {
  private static final String ALGORITHM = "Ed25519";
  private static final String BEGIN = "-----BEGIN PRIVATE KEY-----";
  private static final String END = "-----END PRIVATE KEY-----";
  static final int MAX_PEM_BYTES = 1 << 16;

  private final KeyPair pair;

  private RuleSigningKey(KeyPair pair) {
    this.pair = pair;
  }

  /** Where a home keeps its key. */
  static Path inHome(CommandContext call) {
    return call.settings().home().resolve("rules.key");
  }

  /** The key in this file, which is made if it is missing. */
  static RuleSigningKey readOrCreate(Path file) {
    return parse(file.toString(), PrivateFiles.readOrCreate(file, RuleSigningKey::generate));
  }

  static RuleSigningKey read(TextFile file) {
    return parse(file.name(), file.readAll(MAX_PEM_BYTES));
  }

  private static String generate() {
    byte[] der = generator(new SecureRandom()).generateKeyPair().getPrivate().getEncoded();
    return BEGIN + "\n" + Base64.getEncoder().encodeToString(der) + "\n" + END + "\n";
  }

  private static RuleSigningKey parse(String name, String pem) {
    int from = pem.indexOf(BEGIN);
    int to = pem.indexOf(END);
    try {
      byte[] der =
          Base64.getMimeDecoder()
              .decode(
                  from < 0 || to < from + BEGIN.length()
                      ? ""
                      : pem.substring(from + BEGIN.length(), to));
      EdECPrivateKey key =
          (EdECPrivateKey)
              KeyFactory.getInstance(ALGORITHM).generatePrivate(new PKCS8EncodedKeySpec(der));
      return new RuleSigningKey(
          generator(new FixedSeedRandom(key.getBytes().orElseThrow())).generateKeyPair());
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw Errors.invalid(
          "use the key " + name,
          "it is not an unencrypted Ed25519 private key in PEM form",
          "Make one with `varve rules keygen`");
    }
  }

  private static KeyPairGenerator generator(SecureRandom random) {
    try {
      KeyPairGenerator generator = KeyPairGenerator.getInstance(ALGORITHM);
      generator.initialize(NamedParameterSpec.ED25519, random);
      return generator;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Java has had Ed25519 since release 15", e);
    }
  }

  SignerKey publicKey() {
    return SignerKey.of(pair.getPublic());
  }

  /** The file's text, with this key's signature. */
  String sign(RuleFile file) {
    try {
      Signature signer = Signature.getInstance(ALGORITHM);
      signer.initSign(pair.getPrivate());
      signer.update(file.content());
      return file.withSignature(publicKey(), signer.sign());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("An Ed25519 key can sign anything", e);
    }
  }

  /**
   * Returns the private key's bytes as its random output. The JDK derives a public key only while
   * generating a pair, so this makes it generate the same pair again.
   */
  private static final class FixedSeedRandom extends SecureRandom {
    private static final long serialVersionUID = 1L;
    private final byte[] secret;

    FixedSeedRandom(byte[] secret) {
      this.secret = secret;
    }

    @Override
    public void nextBytes(byte[] target) {
      System.arraycopy(secret, 0, target, 0, target.length);
    }
  }
}
