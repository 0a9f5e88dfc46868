package dev.varve.client.spi;

import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.client.v1.FleetProto.EnsureFleetResponse;
import dev.varve.client.v1.FleetProto.ListFleetResponse;
import dev.varve.error.spi.OptionSpelling;
import java.util.Optional;

/** Converts the per-tenant results of fleet operations to and from protobuf. */
public final class FleetWire {
  private FleetWire() {}

  public static ListFleetResponse.Member write(Fleet.Member member) {
    ListFleetResponse.Member.Builder out =
        ListFleetResponse.Member.newBuilder().setTenant(member.tenant());
    member.table().map(CatalogWire::write).ifPresent(out::setTable);
    member.migratedAt().map(WireConversions::write).ifPresent(out::setMigratedAt);
    return out.build();
  }

  public static Fleet.Member read(ListFleetResponse.Member in) {
    return new CatalogResults.FleetMemberValue(
        in.getTenant(),
        in.hasTable() ? Optional.of(CatalogWire.read(in.getTable())) : Optional.empty(),
        in.hasMigratedAt()
            ? Optional.of(WireConversions.read(in.getMigratedAt()))
            : Optional.empty());
  }

  public static EnsureFleetResponse.Outcome write(Fleet.Outcome outcome) {
    EnsureFleetResponse.Outcome.Builder out =
        EnsureFleetResponse.Outcome.newBuilder().setTenant(outcome.tenant());
    outcome.result().map(CatalogWire::write).ifPresent(out::setResult);
    outcome
        .failure()
        .ifPresent(
            failure ->
                out.getFailureBuilder()
                    .setCode(failure.code().wireName())
                    .setMessage(OptionSpelling.WIRE.messageOf(failure))
                    .putAllContext(failure.context()));
    return out.build();
  }

  public static Fleet.Outcome read(EnsureFleetResponse.Outcome in) {
    if (in.hasResult()) {
      return new CatalogResults.FleetOutcomeValue(
          in.getTenant(), Optional.of(CatalogWire.read(in.getResult())), Optional.empty());
    }
    EnsureFleetResponse.Failure failure = in.getFailure();
    return new CatalogResults.FleetOutcomeValue(
        in.getTenant(),
        Optional.empty(),
        Optional.of(
            ErrorWire.failure(failure.getCode(), failure.getMessage(), failure.getContextMap())));
  }
}
