package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.SampleSchemas;
import dev.varve.app.testing.TestHttpClient;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RolloutRoutesTest {
  @Test
  void anEmptySafeguardIsRefusedInsteadOfBeingLeftOut(@TempDir Path home) {
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      TestHttpClient admin = service.admin();
      String path = "/v1/admin/rollouts/notes?";

      for (String query : List.of("canary=", "canary", "waves=", "max_failures=")) {
        assertThat(admin.send("PUT", path + query, SampleSchemas.NOTES).body())
            .as(query)
            .contains("it has no value");
      }

      assertThat(service.varve.fleet().rollouts()).isEmpty();
      assertThat(admin.send("PUT", path + "canary=default&note=", SampleSchemas.NOTES).status())
          .isEqualTo(202);
    }
  }
}
