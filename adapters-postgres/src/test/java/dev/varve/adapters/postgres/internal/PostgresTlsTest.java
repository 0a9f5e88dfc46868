package dev.varve.adapters.postgres.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresTlsTest {
  private static final String PASSWORD = "password";

  @TempDir Path folder;

  @Test
  void theVariablesDecideWhichServerIsTrusted() throws Exception {
    String own = certificate("own");
    String other = certificate("other");
    try (PostgresServer server = PostgresServer.embedded()) {
      assertThat(isEncrypted(server, Map.of())).isFalse();
      assertThatThrownBy(() -> isEncrypted(server, Map.of("PGSSLMODE", "verify-full")))
          .hasMessageContaining("does not support SSL");

      server.configure("ssl_cert_file", own);
      server.configure("ssl_key_file", folder.resolve("own.key").toString());
      server.configure("ssl", "on");

      assertThat(isEncrypted(server, Map.of("PGSSLMODE", "verify-full", "PGSSLROOTCERT", own)))
          .isTrue();
      for (Map<String, String> distrusting :
          List.of(
              Map.of("PGSSLMODE", "verify-full", "PGSSLROOTCERT", other),
              Map.of("PGSSLMODE", "require", "PGSSLROOTCERT", other),
              Map.of("PGSSLROOTCERT", "system"))) {
        assertThatThrownBy(() -> isEncrypted(server, distrusting)).hasMessageContaining("PKIX");
      }
    }
  }

  private static boolean isEncrypted(PostgresServer server, Map<String, String> environment)
      throws SQLException {
    try (Connection connection = PostgresUrl.parse(server.url(), environment).connect();
        Statement statement = connection.createStatement();
        ResultSet row =
            statement.executeQuery("SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()")) {
      return row.next() && row.getBoolean(1);
    }
  }

  /** Writes a self-signed certificate for 127.0.0.1 and its key, and returns the first's path. */
  private String certificate(String name) throws Exception {
    Path file = folder.resolve(name + ".p12");
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    command.addAll(List.of("-genkeypair", "-keyalg", "EC", "-alias", name, "-dname", "CN=" + name));
    command.addAll(List.of("-ext", "san=ip:127.0.0.1", "-storepass", PASSWORD));
    command.addAll(List.of("-keystore", file.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore keys = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
    writePem(name + ".key", "PRIVATE KEY", keys.getKey(name, PASSWORD.toCharArray()).getEncoded());
    return writePem(name + ".crt", "CERTIFICATE", keys.getCertificate(name).getEncoded());
  }

  private String writePem(String name, String kind, byte[] content) throws IOException {
    String text = Base64.getMimeEncoder().encodeToString(content);
    Path file = folder.resolve(name);
    Files.writeString(
        file, "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n".formatted(kind, text));
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
    return file.toString();
  }
}
