package dev.varve.client.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Fleet;
import dev.varve.client.internal.wire.CatalogWire;
import dev.varve.client.internal.wire.FleetWire;
import dev.varve.client.internal.wire.Wire;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.*;
import dev.varve.paging.Page;
import dev.varve.schema.TableSchema;
import java.lang.reflect.Member;
import org.jspecify.annotations.Nullable;

/** The {@link Fleet} operations, on one table across all tenants, over gRPC. */
record RemoteFleet(Link link) implements Fleet {
  @Override
  public Page<Member> page(String table, @Nullable String cursor) {
    ListFleetRequest request =
        ListFleetRequest.newBuilder().setTable(table).setCursor(Wire.orEmpty(cursor)).build();
    ListFleetResponse page = link.read(FleetGrpc.getListFleetMethod(), request);
    return Wire.page(page.getItemsList(), page.getCursor(), FleetWire::read);
  }

  @Override
  public Page<Outcome> ensurePage(
      TableSchema schema, EnsureOptions options, @Nullable String cursor) {
    EnsureFleetRequest request =
        EnsureFleetRequest.newBuilder()
            .setChange(CatalogWire.write(schema, options))
            .setCursor(Wire.orEmpty(cursor))
            .build();
    EnsureFleetResponse page =
        link.patiently().writeRepeatable(FleetGrpc.getEnsureFleetMethod(), request);
    return Wire.page(page.getItemsList(), page.getCursor(), FleetWire::read);
  }
}
