package dev.varve.app.cli.service;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.input.files.TlsIdentity;
import dev.varve.error.spi.Errors;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a service listens and whether it encrypts, as a picocli mixin. */
final class ListenOptions {
  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "Speak TLS with this certificate chain, in PEM. Default: tls.cert.")
  private @Nullable String certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its private key, in PEM. Default: tls.key.")
  private @Nullable String key;

  @Option(
      names = "--allow-plaintext",
      description = "Listen beyond loopback without TLS, as behind a proxy that has it.")
  private boolean allowPlaintext;

  String host() {
    return host;
  }

  /** Null for plain text, where that is allowed. */
  @Nullable TlsIdentity tls(CommandContext call) {
    boolean loopback = isLoopback();
    String certificateFile = call.settings().get("tls.cert", certificate);
    String keyFile = call.settings().get("tls.key", key);
    if (certificateFile != null && keyFile != null) {
      return TlsIdentity.read(
          call.files().at(Path.of(certificateFile)), call.files().at(Path.of(keyFile)));
    }
    if (certificateFile != null || keyFile != null) {
      throw Errors.invalid(
          "speak TLS", "it takes a certificate and its key", "Give both --tls-cert and --tls-key");
    }
    if (!loopback && !allowPlaintext) {
      throw Errors.invalid(
          "listen on " + host + " without TLS",
          "tokens and rows would cross the network unencrypted",
          "Give --tls-cert and --tls-key, or --allow-plaintext if a proxy encrypts");
    }
    return null;
  }

  private boolean isLoopback() {
    try {
      return !host.isBlank() && InetAddress.getByName(host).isLoopbackAddress();
    } catch (UnknownHostException e) {
      throw Errors.invalid(
          "listen on " + Errors.quote(host), "no address has that name", "Correct --host");
    }
  }
}
