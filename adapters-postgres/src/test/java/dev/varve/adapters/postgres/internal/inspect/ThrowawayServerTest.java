package dev.varve.adapters.postgres.internal.inspect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.TestPrerequisite;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ThrowawayServerTest {
  private final SqlEngine engine = new PostgresEngine();

  @Test
  void aTemporaryServerIsPrivateAndGoesWithItsLastDatabase() {
    TestPrerequisite.INITDB.assume(PostgresBinaries.find(System.getenv()).isPresent());
    Path data;
    try (SqlDatabase scratch = engine.scratch(null, ScratchLimits.DEFAULT)) {
      try (ThrowawayServer server = ThrowawayServer.acquire();
          SqlDatabase admin = PostgresEngine.connect(server.url(), SqlEngine.Access.READ)) {
        data = Path.of((String) admin.query("SHOW data_directory").get(0).get(0));
        assertThat(admin.query("SHOW listen_addresses")).containsExactly(List.of("127.0.0.1"));
        assertThatThrownBy(
                () ->
                    PostgresEngine.connect(
                        server.url().with(Map.of("password", "x")), SqlEngine.Access.READ))
            .hasMessageContaining("password authentication failed");
      }
      assertThat(data).isDirectory();
      assertThatThrownBy(() -> scratch.execute("SELECT pg_read_file('PG_VERSION')"))
          .hasMessageContaining("permission denied");
    }
    assertThat(data.getParent()).doesNotExist();
  }

  @Test
  void aNamedFolderWithoutTheProgramsIsNotReplacedByAnother(@TempDir Path empty) {
    assertThat(PostgresBinaries.find(Map.of(PostgresBinaries.VARIABLE, empty.toString())))
        .isEmpty();
  }
}
