package dev.varve.app.server.operations;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Varve;
import dev.varve.app.input.files.TlsIdentity;
import dev.varve.app.testing.InProcessCli;
import dev.varve.app.testing.SelfSignedCertificate;
import dev.varve.app.testing.ServiceProcess;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.error.VarveException;
import dev.varve.lint.spi.text.InputFiles;
import dev.varve.lint.spi.text.TextFile;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsIdentityTest {
  @TempDir static Path home;
  private static SelfSignedCertificate certificate;

  @BeforeAll
  static void makeCertificate() throws Exception {
    certificate = SelfSignedCertificate.make(home);
  }

  @Test
  void aServiceWithACertificateSpeaksOnlyTls() throws Exception {
    try (ServiceProcess service =
        ServiceProcess.start(
            home,
            "sqlite:" + home.resolve("tls.db"),
            "--tls-cert",
            certificate.chain().toString(),
            "--tls-key",
            certificate.oldStyleKey().toString())) {
      assertThat(service.url()).startsWith("https://");
      HttpClient client = HttpClient.newBuilder().sslContext(certificate.trusted()).build();
      HttpRequest health =
          HttpRequest.newBuilder(URI.create(service.url() + "/health/liveness")).build();
      assertThat(client.send(health, HttpResponse.BodyHandlers.ofString()).body()).contains("UP");
      assertThatThrownBy(
              () -> new TestHttpClient(service.url().replace("https", "http"), null).get("/health"))
          .isInstanceOf(UncheckedIOException.class);

      assertThat(service.grpcUrl()).startsWith("grpcs://");
      try (Varve remote =
          Varve.builder()
              .token(service.as("default").token())
              .open(service.grpcUrl() + "?ca=" + certificate.chain())) {
        assertThat(remote.tenant("default").ledger().size()).isEqualTo(1);
      }
      assertThatThrownBy(() -> Varve.open(service.grpcUrl() + "?timeout=1"))
          .isInstanceOf(VarveException.class);
    }
  }

  @Test
  void oneFileMayHoldBothAmongCommentsAndAnEncryptedKeyIsRefused() throws Exception {
    String chain = Files.readString(certificate.chain());
    String key = Files.readString(certificate.oldStyleKey());
    InputFiles files = new InputFiles(InputStream.nullInputStream(), null, warning -> {});
    TextFile both =
        files.at(
            Files.writeString(
                home.resolve("both.pem"),
                "Bag Attributes\n  name: test\n" + key + "subject=CN=test\n" + chain));
    TextFile encrypted =
        files.at(
            Files.writeString(
                home.resolve("encrypted.pem"),
                key.replaceFirst(
                    "KEY-----\\R", "$0Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\n")));

    assertThat(TlsIdentity.read(both, both).keyStore().getCertificateChain("varve"))
        .containsExactly(certificate.store().getCertificate("test"));
    assertThatThrownBy(() -> TlsIdentity.read(both, encrypted))
        .hasMessageContaining("no unencrypted private key");
  }

  @Test
  void anEd25519KeyIsRecognisedAsItsCertificates() throws Exception {
    SelfSignedCertificate pair = SelfSignedCertificate.make(home.resolve("ed"), "Ed25519");
    InputFiles files = new InputFiles(InputStream.nullInputStream(), null, warning -> {});

    TlsIdentity identity = TlsIdentity.read(files.at(pair.chain()), files.at(pair.key()));

    assertThat(identity.keyStore().getCertificateChain("varve"))
        .containsExactly(pair.store().getCertificate("test"));
  }

  @Test
  void whatWouldNotBeSafeOrWouldNotWorkIsRefusedBeforeListening() throws Exception {
    InProcessCli cli = new InProcessCli(home);
    String chain = certificate.chain().toString();
    String key = certificate.key().toString();
    String otherKey = SelfSignedCertificate.make(home.resolve("other")).key().toString();

    assertThat(cli.refused("serve", "--host", "0.0.0.0")).contains("--allow-plaintext");
    assertThat(cli.refused("serve", "--tls-cert", chain)).contains("--tls-key");
    assertThat(cli.refused("serve", "--tls-cert", key, "--tls-key", chain))
        .contains("no whole certificate");
    assertThat(cli.refused("serve", "--tls-cert", chain, "--tls-key", chain))
        .contains("no unencrypted private key");
    assertThat(cli.refused("serve", "--tls-cert", chain, "--tls-key", otherKey))
        .contains("not the key of the first certificate");
  }
}
