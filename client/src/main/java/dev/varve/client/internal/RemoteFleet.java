package dev.varve.client.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.client.spi.CatalogWire;
import dev.varve.client.spi.FleetWire;
import dev.varve.client.spi.RolloutWire;
import dev.varve.client.spi.WireConversions;
import dev.varve.client.v1.FleetGrpc;
import dev.varve.client.v1.FleetProto.*;
import dev.varve.client.v1.FleetProto.AdvanceRolloutRequest;
import dev.varve.client.v1.FleetProto.CountFleetRequest;
import dev.varve.client.v1.FleetProto.GetRolloutResponse;
import dev.varve.client.v1.FleetProto.ListRolloutsRequest;
import dev.varve.client.v1.FleetProto.RolloutRequest;
import dev.varve.client.v1.FleetProto.StartRolloutRequest;
import dev.varve.paging.Page;
import dev.varve.ports.Time;
import dev.varve.schema.TableSchema;
import java.lang.reflect.Member;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The {@link Fleet} operations, on one table across all tenants, over gRPC. */
record RemoteFleet(TenantRpcClient client) implements SteppedFleet {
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

  @Override
  public List<Cohort> census(String table) {
    CountFleetRequest request = CountFleetRequest.newBuilder().setTable(table).build();
    return WireConversions.each(
        client.withoutDeadline().read(FleetGrpc.getCountFleetMethod(), request).getItemsList(),
        FleetWire::read);
  }

  @Override
  public Step firstStep(TableSchema schema, RolloutOptions options, boolean reserve) {
    StartRolloutRequest request = RolloutWire.write(schema, options).setReserve(reserve).build();
    return RolloutWire.read(
        client.withoutDeadline().writeRepeatable(FleetGrpc.getStartRolloutMethod(), request));
  }

  @Override
  public Step nextStep(String table, long worker) {
    AdvanceRolloutRequest request =
        AdvanceRolloutRequest.newBuilder().setTable(table).setWorker(worker).build();
    return RolloutWire.read(
        client.withoutDeadline().writeRepeatable(FleetGrpc.getAdvanceRolloutMethod(), request));
  }

  @Override
  public Time time() {
    return Time.system();
  }

  @Override
  public Optional<Rollout> rollout(String table) {
    GetRolloutResponse found = client.read(FleetGrpc.getGetRolloutMethod(), of(table));
    return found.hasRollout()
        ? Optional.of(RolloutWire.read(found.getRollout()))
        : Optional.empty();
  }

  @Override
  public List<Rollout> rollouts() {
    return WireConversions.each(
        client
            .read(FleetGrpc.getListRolloutsMethod(), ListRolloutsRequest.getDefaultInstance())
            .getItemsList(),
        RolloutWire::read);
  }

  @Override
  public Rollout pauseRollout(String table) {
    return RolloutWire.read(client.writeRepeatable(FleetGrpc.getPauseRolloutMethod(), of(table)));
  }

  @Override
  public Rollout resumeRollout(String table) {
    return RolloutWire.read(
        client.withoutDeadline().writeRepeatable(FleetGrpc.getResumeRolloutMethod(), of(table)));
  }

  @Override
  public Rollout removeFromNewTenants(String table) {
    return RolloutWire.read(
        client.writeRepeatable(FleetGrpc.getRemoveFromNewTenantsMethod(), of(table)));
  }

  private static RolloutRequest of(String table) {
    return RolloutRequest.newBuilder().setTable(table).build();
  }
}
