package example.identity;

import dev.varve.Tenant;
import dev.varve.Varve;
import io.micronaut.context.annotation.Bean;
import io.micronaut.context.annotation.Context;
import io.micronaut.context.annotation.Factory;
import io.micronaut.context.annotation.Value;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;

/** Opens Varve, and declares the tables at every start. */
@Factory
class StoreFactory {
  /** The URL alone decides whether Varve runs in this process or as a service. */
  @Singleton
  @Bean(preDestroy = "close")
  Varve varve(@Value("${varve.url}") String url) {
    return Varve.builder().converter(Client.URI_AS_TEXT).open(url);
  }

  /** Declaring a schema that is in place does nothing, and so does declaring an older version. */
  @Context
  Tenant tenant(Varve varve, @Value("${varve.tenant}") String name) {
    Tenant tenant = varve.tenant(name);
    List.of(User.SCHEMA, Client.SCHEMA, Session.SCHEMA, Grant.SCHEMA)
        .forEach(tenant.catalog()::ensure);
    return tenant;
  }

  @Singleton
  Clock clock() {
    return Clock.systemUTC();
  }
}
