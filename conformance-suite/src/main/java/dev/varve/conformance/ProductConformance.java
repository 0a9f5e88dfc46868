package dev.varve.conformance;

import dev.varve.Varve;
import dev.varve.conformance.internal.PlanHook;
import dev.varve.conformance.internal.product.Call;
import dev.varve.conformance.internal.product.Calls;
import dev.varve.conformance.internal.product.Comparison;
import dev.varve.conformance.internal.product.LedgerCalls;
import dev.varve.conformance.internal.product.QueryCalls;
import dev.varve.conformance.internal.product.Stories;
import dev.varve.conformance.internal.product.TelemetryStories;
import dev.varve.conformance.internal.rollout.Rollout;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/**
 * Tests that a {@link Varve} gives the same results, error codes and ledger bytes as one on the in-memory store. The system properties {@code varve.seed} and {@code varve.tries} vary and lengthen a run.
 *
 * <p>Only the constructor and {@link #open} are promised. The other members are for jqwik to call.
 */
@AddLifecycleHook(value = PlanHook.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public abstract class ProductConformance {
  /** Opens the Varve under test on an empty store, with these options (a deterministic clock, randomness and keys) and the default actor. The suite closes it. */
  protected abstract Varve open(Varve.Builder options);

  @Property
  public final void givesTheSameResultsAndLedgerBytes(@ForAll("scripts") List<Call> script) {
    Comparison.check(script, this::open);
  }

  @Property
  public final void answersQueriesAlike(@ForAll("queries") List<Call> script) {
    Comparison.check(script, this::open);
  }

  @Example
  public final void isolatesTransactions() {
    Stories.transactions().check(this::open);
  }

  @Example
  public final void changesAFleetTenantByTenant() {
    Stories.fleet().check(this::open);
  }

  @Example
  public final void holdsATenantToItsQuotas() {
    Stories.quotas().check(this::open);
  }

  @Example
  public final void roundTripsLargeRows() {
    Stories.largeRows().check(this::open);
  }

  @Example
  public final void backfillsAnIndexOrTakesItBack() {
    Stories.backfill().check(this::open);
  }

  @Example
  public final void honoursConditionsKeysAndPins() {
    Stories.carefulClients().check(this::open);
  }

  @Example
  public final void provesWhatOutlivesRetention() {
    LedgerCalls.acrossExpiry().check(this::open);
  }

  @Property
  public final void endsARolloutAsIfItHadHadTheFinalSchema(@ForAll("rollouts") Rollout rollout) {
    rollout.check(this::open);
  }

  @Provide
  protected final Arbitrary<Rollout> rollouts() {
    return Rollout.any();
  }

  @Example
  public final void judgesAndReplaysTelemetryAcrossExpiry() {
    TelemetryStories.acrossExpiry().check(this::open);
  }

  @Provide
  protected final Arbitrary<List<Call>> scripts() {
    return Calls.scripts();
  }

  @Provide
  protected final Arbitrary<List<Call>> queries() {
    return QueryCalls.scripts();
  }
}
