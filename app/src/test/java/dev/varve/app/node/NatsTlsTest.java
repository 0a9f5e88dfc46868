package dev.varve.app.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SelfSignedCertificate;
import dev.varve.testservers.NatsServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Commands against a real NATS server whose certificate names only {@code localhost}. */
class NatsTlsTest {
  /** What a command says once it is connected, since these servers have no stream. */
  private static final String CONNECTED = "no node has run on the stream";

  @TempDir static Path folder;
  private static SelfSignedCertificate server;
  private static SelfSignedCertificate client;

  @BeforeAll
  static void makeCertificates() throws Exception {
    server = SelfSignedCertificate.forHost(folder.resolve("server"), "dns:localhost");
    client = SelfSignedCertificate.make(folder.resolve("client"));
  }

  private static NatsServer secured(String... more) {
    List<String> options = new ArrayList<>(List.of(more));
    options.addAll(List.of("--tls", "--tlscert=" + server.chain(), "--tlskey=" + server.key()));
    return NatsServer.local(options.toArray(String[]::new));
  }

  private static String status(NatsServer nats, String start, String... options) {
    List<String> command = new ArrayList<>(List.of("schema", "status", "--cluster", "--nats"));
    command.add(nats.url().replace("nats://127.0.0.1", start));
    command.addAll(List.of(options));
    return new InProcessCli(folder.resolve("home")).run(command.toArray(String[]::new)).err();
  }

  @Test
  void theCertificateMustBeTrustedAndNameTheHostInTheUrl() {
    String ca = "--nats-ca=" + server.chain();
    try (NatsServer nats = secured()) {
      assertThat(status(nats, "tls://localhost", ca)).contains(CONNECTED);
      assertThat(status(nats, "tls://app:secret@127.0.0.1", ca))
          .contains("certificate is refused", "127.0.0.1")
          .doesNotContain("secret");
      assertThat(status(nats, "tls://localhost")).contains("not from a trusted CA", "--nats-ca");
      assertThat(status(nats, "nats://127.0.0.1")).contains("requires TLS");
    }
  }

  @Test
  void aClientCertificateIsPresented() {
    String ca = "--nats-ca=" + server.chain();
    String certificate = "--nats-cert=" + client.chain();
    try (NatsServer nats = secured("--tlsverify", "--tlscacert=" + client.chain())) {
      assertThat(status(nats, "tls://localhost", ca, certificate, "--nats-key=" + client.key()))
          .contains(CONNECTED);
      assertThat(status(nats, "tls://localhost", ca))
          .contains("Cannot use NATS")
          .doesNotContain(CONNECTED);
      assertThat(status(nats, "tls://localhost", ca, certificate)).contains("Give both");
      assertThat(status(nats, "tls://localhost", certificate, "--nats-key=" + server.key()))
          .contains("it is not the key");
      assertThat(status(nats, "tls://localhost", "--nats-ca=" + client.key()))
          .contains("no whole certificate");
    }
  }

  @Test
  void aCaNeverFallsBackToPlainText() {
    try (NatsServer nats = NatsServer.local()) {
      assertThat(status(nats, "nats://127.0.0.1", "--nats-ca=" + server.chain()))
          .contains("does not offer TLS");
    }
  }
}
