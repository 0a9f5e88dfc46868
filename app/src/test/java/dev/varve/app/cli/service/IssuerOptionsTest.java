package dev.varve.app.cli.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IssuerOptionsTest {
  @ParameterizedTest
  @Timeout(60)
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "tenant_ids = 'lower'|auth.tenant_ids",
        "iat_backdated = '5'|up to 10m",
        "iat_backdated = '1h'|up to 10m",
        "allow_admin = true;admin_claim = 'roles'|auth.admin_value",
        "admin_claim = 'roles';admin_value = 'operator'|auth.allow_admin"
      })
  void aWrongSettingStopsTheServiceFromStarting(String lines, String named, @TempDir Path home)
      throws IOException {
    String provider = "[auth];jwks_url = 'http://127.0.0.1/keys';issuer = 'test';";
    Files.writeString(home.resolve("config.toml"), (provider + lines).replace(';', '\n'));

    assertThat(new InProcessCli(home).refused("serve", "--port", "0")).contains(named);
  }
}
