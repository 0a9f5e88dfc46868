package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.input.files.TlsIdentity;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name the CA and the client certificate for NATS, as a picocli mixin. */
final class NatsTlsOptions {
  @Option(
      names = "--nats-ca",
      paramLabel = "FILE",
      description = "Trust only these CAs, in PEM. Default: nats.ca, or the JVM's.")
  private @Nullable String authorities;

  @Option(
      names = "--nats-cert",
      paramLabel = "FILE",
      description = "A client certificate for NATS, in PEM. Default: nats.cert.")
  private @Nullable String certificate;

  @Option(
      names = "--nats-key",
      paramLabel = "FILE",
      description = "Its private key, in PEM. Default: nats.key.")
  private @Nullable String key;

  /** The TLS context that the files make; null if none is given. */
  @Nullable SSLContext context(CommandContext call) {
    String caFile = call.settings().get("nats.ca", authorities);
    String certificateFile = call.settings().get("nats.cert", certificate);
    String keyFile = call.settings().get("nats.key", key);
    if ((certificateFile == null) != (keyFile == null)) {
      throw Errors.invalid(
          "use a client certificate for NATS",
          "it needs both a certificate and a key",
          "Give both --nats-cert and --nats-key");
    } else if (caFile == null && certificateFile == null) {
      return null;
    }
    KeyManager[] identity =
        certificateFile == null || keyFile == null
            ? null
            : TlsIdentity.read(file(call, certificateFile), file(call, keyFile)).keyManagers();
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(identity, caFile == null ? null : trusting(file(call, caFile)), null);
      return context;
    } catch (GeneralSecurityException | IOException e) {
      throw new IllegalStateException(e);
    }
  }

  private static TextFile file(CommandContext call, String path) {
    return call.files().at(Path.of(path));
  }

  private static TrustManager[] trusting(TextFile file)
      throws GeneralSecurityException, IOException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    for (Certificate authority : TlsIdentity.chain(file)) {
      store.setCertificateEntry("ca-" + store.size(), authority);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }
}
