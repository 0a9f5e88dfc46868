package dev.varve.client.spi;

import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.Rollout;
import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.client.v1.FleetProto;
import dev.varve.client.v1.FleetProto.RolloutStep;
import dev.varve.client.v1.FleetProto.StartRolloutRequest;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Converts rollouts and their options to and from protobuf. */
public final class RolloutWire {
  private RolloutWire() {}

  public static StartRolloutRequest.Builder write(TableSchema schema, RolloutOptions options) {
    StartRolloutRequest.Builder out =
        StartRolloutRequest.newBuilder()
            .setChange(CatalogWire.write(schema, options.ensureOptions()))
            .addAllCanaries(options.canaryTenants())
            .addAllWaves(options.wavePercentages())
            .setNewTenants(options.includesNewTenants());
    options.failureLimit().ifPresent(out::setMaxFailures);
    return out;
  }

  public static RolloutOptions options(StartRolloutRequest in) {
    RolloutOptions options =
        RolloutOptions.defaults()
            .ensuring(CatalogWire.options(in.getChange()))
            .canaries(in.getCanariesList())
            .newTenants(in.getNewTenants());
    options = in.getWavesCount() == 0 ? options : options.waves(in.getWavesList());
    return in.hasMaxFailures() ? options.maxFailures(in.getMaxFailures()) : options;
  }

  /** The step, with each outcome as {@code shown} returns it. */
  public static RolloutStep write(SteppedFleet.Step step, UnaryOperator<Fleet.Outcome> shown) {
    return RolloutStep.newBuilder()
        .setRollout(write(step.rollout()))
        .setWorker(step.worker())
        .setWorked(step.worked())
        .addAllOutcomes(
            WireConversions.each(step.outcomes(), outcome -> FleetWire.write(shown.apply(outcome))))
        .build();
  }

  public static SteppedFleet.Step read(RolloutStep in) {
    return new SteppedFleet.Step(
        read(in.getRollout()),
        in.getWorker(),
        in.getWorked(),
        WireConversions.each(in.getOutcomesList(), FleetWire::read));
  }

  public static FleetProto.Rollout write(Rollout rollout) {
    FleetProto.Rollout.Builder out =
        FleetProto.Rollout.newBuilder()
            .setTable(rollout.table())
            .setFingerprint(rollout.fingerprint().toString())
            .setState(WireConversions.name(rollout.state()))
            .setStartedAt(WireConversions.write(rollout.startedAt()))
            .setStartedBy(rollout.startedBy())
            .setWave(rollout.wave())
            .addAllWaves(rollout.waves())
            .setTenants(rollout.tenants())
            .setNewTenants(rollout.newTenants())
            .setWorkers(rollout.workers())
            .addAllWarnings(rollout.warnings());
    rollout.version().ifPresent(out::setVersion);
    rollout.timeLeft().ifPresent(left -> out.setTimeLeft(WireConversions.write(left)));
    rollout
        .outcomes()
        .forEach((outcome, count) -> out.putOutcomes(WireConversions.name(outcome), count));
    for (Rollout.Failure failure : rollout.failures()) {
      out.addFailuresBuilder()
          .setCause(failure.cause())
          .setTenants(failure.tenants())
          .addAllExamples(failure.examples())
          .setError(FleetWire.write(failure.error()));
    }
    return out.build();
  }

  public static Rollout read(FleetProto.Rollout in) {
    Map<EnsureResult.Outcome, Long> outcomes = new EnumMap<>(EnsureResult.Outcome.class);
    in.getOutcomesMap()
        .forEach(
            (name, count) ->
                outcomes.put(WireConversions.named(EnsureResult.Outcome.class, name), count));
    return new CatalogResults.RolloutValue(
        in.getTable(),
        Fingerprint.parse(in.getFingerprint()),
        WireConversions.optional(in.hasVersion(), in.getVersion()),
        WireConversions.named(Rollout.State.class, in.getState()),
        WireConversions.read(in.getStartedAt()),
        in.getStartedBy(),
        in.getWave(),
        List.copyOf(in.getWavesList()),
        in.getTenants(),
        Collections.unmodifiableMap(outcomes),
        WireConversions.each(in.getFailuresList(), RolloutWire::read),
        in.getNewTenants(),
        in.getWorkers(),
        in.hasTimeLeft() ? Optional.of(WireConversions.read(in.getTimeLeft())) : Optional.empty(),
        List.copyOf(in.getWarningsList()));
  }

  private static Rollout.Failure read(FleetProto.Rollout.FailedTenants in) {
    return new CatalogResults.RolloutFailureValue(
        in.getCause(),
        in.getTenants(),
        List.copyOf(in.getExamplesList()),
        FleetWire.read(in.getError()));
  }
}
