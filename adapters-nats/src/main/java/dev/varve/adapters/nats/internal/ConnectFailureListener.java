package dev.varve.adapters.nats.internal;

import io.nats.client.Connection;
import io.nats.client.ErrorListener;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertificateException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out why a connection could not be made. The NATS client throws the same exception for a
 * refused certificate as for a server that is down, and tells only its listener the cause.
 */
public final class ConnectFailureListener implements ErrorListener {
  private volatile @Nullable String tlsFailure;

  @Override
  public void exceptionOccurred(Connection connection, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof CertPathBuilderException) {
        tlsFailure = "the server's certificate is not from a trusted CA";
      } else if (cause instanceof CertificateException) {
        tlsFailure = "the server's certificate is refused (" + message + ")";
      } else if (message.contains("bad_certificate") || message.contains("certificate_required")) {
        tlsFailure = "the server wants a client certificate from a CA that it trusts";
      } else if (cause instanceof SSLException) {
        tlsFailure = "the TLS handshake failed (" + message + ")";
      } else if (message.equals("SSL required by server.")) {
        tlsFailure = "the server requires TLS, so its URL must start with tls://";
      } else if (message.equals("SSL connection wanted by client.")) {
        tlsFailure = "the server does not offer TLS";
      }
    }
  }

  /** The reason, for a connection that the client was unable to make. */
  public String reason() {
    String known = tlsFailure;
    return known == null ? "no server answers there" : known;
  }
}
