package dev.varve.benchmarks.shop;

import dev.varve.benchmarks.lab.Service;
import java.io.IOException;

/** One tenant's shop through the HTTP service. */
public record HttpShop(Service service, String token) {
  private static final String RECORDS = "/v1/tables/orders/records";

  public Service.Reply put(Order order) throws IOException {
    return service.send(token, RECORDS, order.toJson());
  }

  public Service.Reply get(long id) throws IOException {
    return service.send(token, RECORDS + "/" + id, null);
  }
}
