package dev.varve.client.spi;

import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.client.v1.FleetProto.CountFleetResponse;
import dev.varve.client.v1.FleetProto.EnsureFleetResponse;
import dev.varve.client.v1.FleetProto.ListFleetResponse;
import dev.varve.error.VarveException;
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
    outcome.failure().map(FleetWire::write).ifPresent(out::setFailure);
    return out.build();
  }

  public static Fleet.Outcome read(EnsureFleetResponse.Outcome in) {
    if (in.hasResult()) {
      return new CatalogResults.FleetOutcomeValue(
          in.getTenant(), Optional.of(CatalogWire.read(in.getResult())), Optional.empty());
    }
    return new CatalogResults.FleetOutcomeValue(
        in.getTenant(), Optional.empty(), Optional.of(read(in.getFailure())));
  }

  static EnsureFleetResponse.Failure write(VarveException failure) {
    return EnsureFleetResponse.Failure.newBuilder()
        .setCode(failure.code().wireName())
        .setMessage(OptionSpelling.WIRE.messageOf(failure))
        .putAllContext(failure.context())
        .build();
  }

  static VarveException read(EnsureFleetResponse.Failure in) {
    return ErrorWire.failure(in.getCode(), in.getMessage(), in.getContextMap());
  }

  public static CountFleetResponse.Cohort write(Fleet.Cohort cohort) {
    CountFleetResponse.Cohort.Builder out =
        CountFleetResponse.Cohort.newBuilder()
            .setFingerprint(WireConversions.orEmpty(cohort.fingerprint().orElse(null)))
            .setTenants(cohort.tenants())
            .setBackfilling(cohort.backfilling());
    cohort.version().ifPresent(out::setVersion);
    return out.build();
  }

  public static Fleet.Cohort read(CountFleetResponse.Cohort in) {
    return new CatalogResults.FleetCohortValue(
        Optional.ofNullable(WireConversions.fingerprint(in.getFingerprint())),
        WireConversions.optional(in.hasVersion(), in.getVersion()),
        in.getTenants(),
        in.getBackfilling());
  }
}
