package dev.varve.app.input.files;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.text.TextFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.util.encoders.DecoderException;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemReader;

/**
 * A certificate chain and private key, read from PEM files and known to be a pair. Bouncy Castle
 * reads the files, because Netty's and gRPC's loaders take a key only in PKCS #8.
 */
public final class TlsIdentity {
  private static final String PKCS8 = "PRIVATE KEY";
  private static final Set<String> KEY_TYPES = Set.of(PKCS8, "RSA PRIVATE KEY", "EC PRIVATE KEY");
  private static final char[] NO_PASSWORD = {};

  private final KeyStore store;

  private TlsIdentity(KeyStore store) {
    this.store = store;
  }

  /** The two files may be the same one. */
  public static TlsIdentity read(TextFile certificateFile, TextFile keyFile) {
    Certificate[] chain = chain(certificateFile);
    String what = "use the TLS key " + keyFile.name();
    List<PemObject> keys = blocks(keyFile, KEY_TYPES);
    if (keys.isEmpty()) {
      throw Errors.invalid(
          what, "it holds no unencrypted private key in PEM", "Make one of it with openssl pkey");
    }
    PublicKey publicKey = chain[0].getPublicKey();
    try {
      PrivateKey key =
          KeyFactory.getInstance(publicKey.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(pkcs8(keys.get(0), publicKey)));
      if (arePair(key, publicKey)) {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        store.setKeyEntry("varve", key, NO_PASSWORD, chain);
        return new TlsIdentity(store);
      }
    } catch (GeneralSecurityException | IOException | IllegalArgumentException notThatKey) {
      // The same answer as for a key that can be read and does not fit.
    }
    throw Errors.invalid(
        what,
        "it is not the key of the first certificate in " + certificateFile.name(),
        "Give that key, and put the server's own certificate before its issuers'");
  }

  /** The certificates in a PEM file, of which there must be at least one. */
  public static Certificate[] chain(TextFile file) {
    List<Certificate> chain = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (PemObject block : blocks(file, Set.of("CERTIFICATE"))) {
        chain.add(factory.generateCertificate(new ByteArrayInputStream(block.getContent())));
      }
      if (!chain.isEmpty()) {
        return chain.toArray(Certificate[]::new);
      }
    } catch (CertificateException damaged) {
      // A damaged certificate gets the same error as a missing one.
    }
    throw Errors.invalid(
        "use the TLS certificate " + file.name(),
        "it holds no whole certificate in PEM",
        "Give a file with -----BEGIN CERTIFICATE-----");
  }

  /** The file's unencrypted blocks of these types, or none if the file is damaged. */
  private static List<PemObject> blocks(TextFile file, Set<String> types) {
    // The reader wants each boundary at the start of a line of its own.
    String text =
        file.readAll(VarveLimits.MIB).replaceAll("-----(BEGIN|END) [A-Z0-9 ]+-----", "\n$0\n");
    List<PemObject> blocks = new ArrayList<>();
    try (PemReader reader = new PemReader(new StringReader(text))) {
      for (PemObject block = reader.readPemObject();
          block != null;
          block = reader.readPemObject()) {
        // Only an encrypted key of the older formats has headers.
        if (types.contains(block.getType()) && block.getHeaders().isEmpty()) {
          blocks.add(block);
        }
      }
      return blocks;
    } catch (IOException | DecoderException damaged) {
      return List.of();
    }
  }

  private static boolean arePair(PrivateKey key, PublicKey publicKey)
      throws GeneralSecurityException {
    Signature signature =
        Signature.getInstance(
            switch (key.getAlgorithm()) {
              case "RSA" -> "SHA256withRSA";
              case "EC" -> "SHA256withECDSA";
              default -> key.getAlgorithm();
            });
    // Java 17 verifies no Ed25519 signature of an empty message.
    byte[] message = {0};
    signature.initSign(key);
    signature.update(message);
    byte[] signed = signature.sign();
    signature.initVerify(publicKey);
    signature.update(message);
    return signature.verify(signed);
  }

  /** The JDK reads only PKCS #8, which wraps an older RSA or EC key with its algorithm. */
  private static byte[] pkcs8(PemObject key, PublicKey publicKey) throws IOException {
    return key.getType().equals(PKCS8)
        ? key.getContent()
        : new PrivateKeyInfo(
                SubjectPublicKeyInfo.getInstance(publicKey.getEncoded()).getAlgorithm(),
                ASN1Primitive.fromByteArray(key.getContent()))
            .getEncoded();
  }

  /** Its one key has an empty password. */
  public KeyStore keyStore() {
    return store;
  }

  public KeyManager[] keyManagers() {
    try {
      KeyManagerFactory factory =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      factory.init(store, NO_PASSWORD);
      return factory.getKeyManagers();
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }
}
