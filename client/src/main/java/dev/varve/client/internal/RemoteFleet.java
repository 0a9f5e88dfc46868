package dev.varve.client.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Fleet;
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.FleetWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.*;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import java.lang.reflect.Member;
import org.jspecify.annotations.Nullable;

/** The {@link Fleet} operations, on one table across all tenants, over gRPC. */
record RemoteFleet(TenantRpcClient client) implements Fleet {
  @Override
  public Page<Member> page(String table, @Nullable String cursor) {
    ListFleetRequest request =
        ListFleetRequest.newBuilder()
            .setTable(table)
            .setCursor(WireConversions.orEmpty(cursor))
            .build();
    ListFleetResponse page = client.read(FleetGrpc.getListFleetMethod(), request);
    return WireConversions.page(page.getItemsList(), page.getCursor(), FleetWire::read);
  }

  @Override
  public Page<Outcome> ensurePage(
      TableSchema schema, EnsureOptions options, @Nullable String cursor) {
    EnsureFleetRequest request =
        EnsureFleetRequest.newBuilder()
            .setChange(CatalogWire.write(schema, options))
            .setCursor(WireConversions.orEmpty(cursor))
            .build();
    EnsureFleetResponse page =
        client.withoutDeadline().writeRepeatable(FleetGrpc.getEnsureFleetMethod(), request);
    return WireConversions.page(page.getItemsList(), page.getCursor(), FleetWire::read);
  }
}
