package example.identity;

import dev.varve.Tenant;
import dev.varve.paging.Page;
import dev.varve.records.Query;
import dev.varve.records.Table;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.annotation.Status;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.util.Optional;

/**
 * Routes that register and list clients. The stored record is also the request and the response.
 */
@Controller("/clients")
@ExecuteOn(TaskExecutors.BLOCKING)
class ClientController {
  private final Table<Client> clients;

  ClientController(Tenant tenant) {
    clients = tenant.table(Client.TABLE, Client.class);
  }

  @Post
  @Status(HttpStatus.CREATED)
  Client register(@Body Client client) {
    clients.insert(client);
    return client;
  }

  @Get
  Page<Client> list(@QueryValue Optional<String> cursor) {
    return clients.page(Query.all().pageSize(20).after(cursor.orElse(null)));
  }
}
