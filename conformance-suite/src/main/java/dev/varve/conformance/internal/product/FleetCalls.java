package dev.varve.conformance.internal.product;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.RolloutOptions;
import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.schema.TableSchema;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/** Generates API calls on one table across all tenants. */
final class FleetCalls {
  private static final EnsureOptions BREAKING = EnsureOptions.defaults().allowBreaking(true);

  private FleetCalls() {}

  static Arbitrary<ApiCall> any() {
    Arbitrary<String> tables = Arbitraries.of(ScriptSchemas.THINGS, ScriptSchemas.PAIRS);
    return Arbitraries.oneOf(
        tables.map(FleetCalls::survey),
        Combinators.combine(tables, Arbitraries.of(Variant.class)).as(FleetCalls::ensure),
        Combinators.combine(tables, Arbitraries.of(Variant.class), rolloutOptions())
            .as(FleetCalls::startRollout),
        Combinators.combine(tables, Arbitraries.of(Variant.class)).as(FleetCalls::rollOut),
        Arbitraries.just(ApiCall.of("list rollouts", varve -> varve.fleet().rollouts())));
  }

  private static Arbitrary<RolloutOptions> rolloutOptions() {
    RolloutOptions plain = RolloutOptions.defaults();
    return Arbitraries.of(
        plain.newTenants(true),
        plain.waves(List.of(50, 100)).maxFailures(1),
        plain.canaries(List.of("default")).ensuring(BREAKING),
        plain.canaries(List.of("absent")));
  }

  /**
   * The call also waits, since a service would otherwise work on the rollout during later calls.
   */
  static ApiCall startRollout(String table, Variant variant, RolloutOptions options) {
    TableSchema schema = ScriptSchemas.of(table, variant);
    return ApiCall.of(
        "start rollout",
        varve -> varve.fleet().awaitRollout(varve.fleet().startRollout(schema, options).table()),
        table,
        variant);
  }

  static ApiCall resumeRollout(String table) {
    return ApiCall.of(
        "resume rollout",
        varve -> varve.fleet().awaitRollout(varve.fleet().resumeRollout(table).table()),
        table);
  }

  static ApiCall rollOut(String table, Variant variant) {
    TableSchema schema = ScriptSchemas.of(table, variant);
    return ApiCall.of(
        "roll out",
        varve -> {
          try {
            return varve.fleet().rollOut(schema, RolloutOptions.defaults().ensuring(BREAKING));
          } catch (VarveException incomplete) {
            if (!ErrorCode.CONFLICT
                .wireName()
                .equals(incomplete.context().get(Errors.STOPPED_BY))) {
              throw incomplete;
            }
            return List.of("incomplete", varve.fleet().rollout(table));
          }
        },
        table,
        variant);
  }

  static ApiCall survey(String table) {
    return ApiCall.of(
        "survey fleet",
        varve -> List.of(varve.fleet().census(table), varve.fleet().members(table)),
        table);
  }

  @SuppressWarnings("deprecation") // the lazy call must keep working
  static ApiCall ensure(String table, Variant variant) {
    TableSchema schema = ScriptSchemas.of(table, variant);
    return ApiCall.of(
        "ensure in fleet", varve -> varve.fleet().ensure(schema, BREAKING), table, variant);
  }
}
