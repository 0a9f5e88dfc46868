package dev.varve.app.server.operations;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.app.input.files.TextFile;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.VarveLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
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
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;

/** A server's certificate chain and private key, read from PEM files and known to be a pair. */
public final class TlsIdentity {
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([A-Za-z0-9+/=\\s]++)-----END");
  private static final Pattern CERTIFICATE =
      Pattern.compile("-----BEGIN CERTIFICATE-----[A-Za-z0-9+/=\\s]++-----END CERTIFICATE-----");
  private static final char[] NO_PASSWORD = {};

  private final KeyStore store;

  private TlsIdentity(KeyStore store) {
    this.store = store;
  }

  /** The two files may be the same one. */
  public static TlsIdentity read(TextFile certificateFile, TextFile keyFile) {
    Certificate[] chain = chain(certificateFile);
    String what = "use the TLS key " + keyFile.name();
    Matcher pem = KEY.matcher(keyFile.readAll(VarveLimits.MIB));
    if (!pem.find()) {
      throw Errors.invalid(
          what, "it holds no unencrypted private key in PEM", "Make one of it with openssl pkey");
    }
    PublicKey publicKey = chain[0].getPublicKey();
    try {
      byte[] der = Base64.getMimeDecoder().decode(pem.group(2));
      PrivateKey key =
          KeyFactory.getInstance(publicKey.getAlgorithm())
              .generatePrivate(
                  new PKCS8EncodedKeySpec(pem.group(1) == null ? der : pkcs8(der, publicKey)));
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

  private static Certificate[] chain(TextFile file) {
    String pems =
        CERTIFICATE
            .matcher(file.readAll(VarveLimits.MIB))
            .results()
            .map(MatchResult::group)
            .collect(Collectors.joining("\n"));
    try {
      Certificate[] chain =
          CertificateFactory.getInstance("X.509")
              .generateCertificates(new ByteArrayInputStream(pems.getBytes(ISO_8859_1)))
              .toArray(Certificate[]::new);
      if (chain.length > 0) {
        return chain;
      }
    } catch (CertificateException damaged) {
      // A damaged certificate gets the same error as a missing one.
    }
    throw Errors.invalid(
        "use the TLS certificate " + file.name(),
        "it holds no whole certificate in PEM",
        "Give a file with -----BEGIN CERTIFICATE-----");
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
    signature.initSign(key);
    byte[] signed = signature.sign();
    signature.initVerify(publicKey);
    return signature.verify(signed);
  }

  /**
   * Converts an older RSA or EC key format to PKCS #8, the only one that the JDK reads. PKCS #8
   * wraps the older form in a version and the algorithm identifier that also starts the public key
   * (RFC 5208, RFC 5280).
   */
  private static byte[] pkcs8(byte[] key, PublicKey publicKey) {
    byte[] info = publicKey.getEncoded();
    int start = 2 + (info[1] < 0 ? info[1] & 0x7f : 0);
    byte[] algorithm = Arrays.copyOfRange(info, start, start + 2 + info[start + 1]);
    return der(
        0x30, new ByteWriter().raw(new byte[] {2, 1, 0}).raw(algorithm).raw(der(4, key)).toBytes());
  }

  private static byte[] der(int tag, byte[] content) {
    ByteWriter out = new ByteWriter().octet(tag);
    if (content.length > 0xff) {
      out.octet(0x82).octet(content.length >> 8);
    } else if (content.length > 0x7f) {
      out.octet(0x81);
    }
    return out.octet(content.length).raw(content).toBytes();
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
