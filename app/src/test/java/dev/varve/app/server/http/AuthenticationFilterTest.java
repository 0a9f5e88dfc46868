package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessHttpService;
import dev.varve.app.testing.TestHttpClient;
import dev.varve.app.testing.TestHttpClient.Reply;
import io.micronaut.context.annotation.Requires;
import io.micronaut.context.condition.Condition;
import io.micronaut.context.condition.ConditionContext;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AuthenticationFilterTest {
  private static final AtomicBoolean ROUTE_EXISTS = new AtomicBoolean();
  private static final AtomicBoolean ROUTE_RAN = new AtomicBoolean();

  /** Keeps the route out of the servers of other tests. */
  public static final class OnlyInThisTest implements Condition {
    @Override
    public boolean matches(ConditionContext context) {
      return ROUTE_EXISTS.get();
    }
  }

  @Controller("/v1/forgotten")
  @Requires(condition = OnlyInThisTest.class)
  static final class ForgottenRoutes {
    @Get
    String withoutScope() {
      ROUTE_RAN.set(true);
      return "reached";
    }
  }

  @Test
  void aRouteThatDeclaresNoScopeIsRefusedWhateverTheToken(@TempDir Path home) {
    ROUTE_EXISTS.set(true);
    try (InProcessHttpService service = new InProcessHttpService(home, null)) {
      for (TestHttpClient client :
          List.of(service.with(null), service.newTenant("acme"), service.admin())) {
        Reply reply = client.get("/v1/forgotten");
        assertThat(reply.status()).isEqualTo(403);
        assertThat(reply.body()).contains("its route declares no scope");
        assertThat(client.send("HEAD", "/v1/forgotten", "").status()).isEqualTo(403);
      }
      assertThat(ROUTE_RAN).isFalse();
    } finally {
      ROUTE_EXISTS.set(false);
    }
  }
}
