package dev.varve.conformance;

import dev.varve.Varve;
import dev.varve.conformance.internal.PropertySettingsHook;
import dev.varve.conformance.internal.product.ApiCall;
import dev.varve.conformance.internal.product.AuditCalls;
import dev.varve.conformance.internal.product.FixedScripts;
import dev.varve.conformance.internal.product.LedgerCalls;
import dev.varve.conformance.internal.product.OperationScripts;
import dev.varve.conformance.internal.product.QueryCalls;
import dev.varve.conformance.internal.product.ReferenceComparison;
import dev.varve.conformance.internal.product.SchemaChangeScripts;
import dev.varve.conformance.internal.product.ScriptGenerator;
import dev.varve.conformance.internal.product.TelemetryScripts;
import dev.varve.conformance.internal.rollout.RollingUpgradeCheck;
import dev.varve.conformance.internal.rollout.SchemaLineCheck;
import dev.varve.conformance.internal.rows.RowOperationsCheck;
import java.util.List;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;

/**
 * Tests that a {@link Varve} gives the same results, error codes and ledger bytes as one on the
 * in-memory store. The system properties {@code varve.seed} and {@code varve.tries} vary and
 * lengthen a run.
 *
 * <p>Only the constructor and {@link #open} are promised. The other members are for jqwik to call.
 */
@AddLifecycleHook(value = PropertySettingsHook.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public abstract class ProductConformance {
  /**
   * Opens the Varve under test on an empty store, with these options (a deterministic clock,
   * randomness and keys) and the default actor. The suite closes it.
   */
  protected abstract Varve open(Varve.Builder options);

  @Property
  public final void givesTheSameResultsAndLedgerBytes(@ForAll("scripts") List<ApiCall> script) {
    ReferenceComparison.check(script, this::open);
  }

  @Property
  public final void answersQueriesAlike(@ForAll("queries") List<ApiCall> script) {
    ReferenceComparison.check(script, this::open);
  }

  @Property(shrinking = ShrinkingMode.OFF)
  public final void writesAndAggregatesRowsAsANaiveTableDoes(@ForAll long seed) {
    RowOperationsCheck.check(seed, this::open);
  }

  @Example
  public final void updatesAggregatesAndDeletesManyRows() {
    OperationScripts.manyRows().check(this::open);
  }

  @Example
  public final void repeatsAndNestsTransactions() {
    OperationScripts.repeatsAndNesting().check(this::open);
  }

  @Example
  public final void isolatesTransactions() {
    FixedScripts.transactions().check(this::open);
  }

  @Example
  public final void changesAFleetTenantByTenant() {
    FixedScripts.fleet().check(this::open);
  }

  @Example
  public final void stopsPausesAndResumesARollout() {
    FixedScripts.rollout().check(this::open);
  }

  @Example
  public final void holdsATenantToItsQuotas() {
    FixedScripts.quotas().check(this::open);
  }

  @Example
  public final void roundTripsLargeRows() {
    FixedScripts.largeRows().check(this::open);
  }

  @Example
  public final void backfillsAnIndexOrTakesItBack() {
    FixedScripts.backfill().check(this::open);
  }

  @Example
  public final void honoursConditionsKeysAndPins() {
    FixedScripts.conditionsKeysAndPins().check(this::open);
  }

  @Example
  public final void keepsProvesAndErasesThePastOfARow() {
    AuditCalls.lifeOfARow().check(this::open);
  }

  @Property
  public final void auditsRowsAlike(@ForAll("audits") List<ApiCall> script) {
    ReferenceComparison.check(script, this::open);
  }

  @Provide
  protected final Arbitrary<List<ApiCall>> audits() {
    return AuditCalls.scripts();
  }

  @Example
  public final void provesWhatOutlivesRetention() {
    LedgerCalls.acrossExpiry().check(this::open);
  }

  @Property
  public final void endsARolloutAsIfItHadHadTheFinalSchema(
      @ForAll("rollouts") RollingUpgradeCheck rollingUpgradeCheck) {
    rollingUpgradeCheck.check(this::open);
  }

  @Property
  public final void servesEveryCompatibleClientInEveryTenant(
      @ForAll("schemaLines") SchemaLineCheck schemaLineCheck) {
    schemaLineCheck.check(this::open);
  }

  @Provide
  protected final Arbitrary<SchemaLineCheck> schemaLines() {
    return SchemaLineCheck.any();
  }

  @Example
  public final void servesNarrowRecordsAndChangesTypes() {
    SchemaChangeScripts.narrowRecordsAndTypes().check(this::open);
  }

  @Provide
  protected final Arbitrary<RollingUpgradeCheck> rollouts() {
    return RollingUpgradeCheck.any();
  }

  @Example
  public final void judgesAndReplaysTelemetryAcrossExpiry() {
    TelemetryScripts.acrossExpiry().check(this::open);
  }

  @Provide
  protected final Arbitrary<List<ApiCall>> scripts() {
    return ScriptGenerator.scripts();
  }

  @Provide
  protected final Arbitrary<List<ApiCall>> queries() {
    return QueryCalls.scripts();
  }
}
