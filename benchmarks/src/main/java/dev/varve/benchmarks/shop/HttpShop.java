package dev.varve.benchmarks.shop;

import dev.varve.benchmarks.lab.VarveServiceProcess;
import java.io.IOException;

/** Puts and gets one tenant's orders through Varve's HTTP service. */
public record HttpShop(VarveServiceProcess service, String token) {
  private static final String RECORDS = "/v1/tables/orders/records";

  public VarveServiceProcess.Reply put(ShopOrder order) throws IOException {
    return service.send(token, RECORDS, order.toJson());
  }

  public VarveServiceProcess.Reply get(long id) throws IOException {
    return service.send(token, RECORDS + "/" + id, null);
  }
}
