package dev.varve.app.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A self-signed certificate for 127.0.0.1 and its key, as PEM files. */
public record SelfSignedCertificate(Path chain, Path key, KeyStore store) {
  private static final char[] PASSWORD = "password".toCharArray();

  public static SelfSignedCertificate make(Path folder) throws Exception {
    return make(folder, "RSA");
  }

  public static SelfSignedCertificate make(Path folder, String algorithm) throws Exception {
    return make(folder, algorithm, "ip:127.0.0.1");
  }

  /** One for another host, which is written as {@code dns:NAME} or {@code ip:ADDRESS}. */
  public static SelfSignedCertificate forHost(Path folder, String host) throws Exception {
    return make(folder, "RSA", host);
  }

  private static SelfSignedCertificate make(Path folder, String algorithm, String host)
      throws Exception {
    Path file = Files.createDirectories(folder).resolve("store.p12");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                file.toString(),
                "-keyalg",
                algorithm));
    command.addAll(
        List.of(
            "-genkeypair -alias test -dname CN=test -ext san=%s -storepass password -J-XX:TieredStopAtLevel=1"
                .formatted(host)
                .split(" ", -1)));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD);
    return new SelfSignedCertificate(
        pem(folder.resolve("chain.pem"), "CERTIFICATE", store.getCertificate("test").getEncoded()),
        pem(folder.resolve("key.pem"), "PRIVATE KEY", store.getKey("test", PASSWORD).getEncoded()),
        store);
  }

  /** The key as PKCS #1, which is what follows the 26 bytes that start PKCS #8. */
  public Path oldStyleKey() throws Exception {
    byte[] pkcs8 = store.getKey("test", PASSWORD).getEncoded();
    return pem(
        key.resolveSibling("old.pem"),
        "RSA PRIVATE KEY",
        Arrays.copyOfRange(pkcs8, 26, pkcs8.length));
  }

  /** For a client that trusts only this certificate. */
  public SSLContext trusted() throws GeneralSecurityException {
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }

  private static Path pem(Path file, String label, byte[] der) throws IOException {
    return Files.writeString(
        file,
        "-----BEGIN %s-----%n%s%n-----END %1$s-----%n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(der)));
  }
}
