package dev.varve.conformance;

import static java.util.Objects.requireNonNull;

import dev.varve.Varve;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.conformance.internal.concurrency.ConcurrentIngestCheck;
import dev.varve.conformance.internal.concurrency.ConcurrentTransferCheck;
import dev.varve.conformance.internal.concurrency.IsolationAnomalyChecks;
import dev.varve.conformance.internal.concurrency.ScriptedFaultStore;
import dev.varve.conformance.internal.concurrency.ScriptedFaultStore.Fault;
import dev.varve.conformance.internal.concurrency.SharedLedgerCheck;
import dev.varve.conformance.internal.port.LimitChecks;
import dev.varve.conformance.internal.port.PartitionSpace;
import dev.varve.conformance.internal.port.PortChecks;
import dev.varve.conformance.internal.port.StoreOperation;
import dev.varve.conformance.internal.port.StoreStep;
import dev.varve.conformance.internal.product.ApiCall;
import dev.varve.conformance.internal.product.FixedScripts;
import dev.varve.conformance.internal.product.ReferenceComparison;
import dev.varve.conformance.internal.simulation.FaultSimulation;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeProperty;
import net.jqwik.api.lifecycle.PropagationMode;
import org.jspecify.annotations.Nullable;

/**
 * The conformance tests for a store: the port's contract, concurrency and faults, and the public
 * API. A backend's test class says only where its database is. Each try runs under a fresh prefix,
 * which is removed afterwards.
 *
 * <p>Only the constructor, {@link #url} and {@link #open} are promised. The other members are for
 * jqwik to call.
 */
@AddLifecycleHook(value = SkipWithoutDatabase.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public abstract class StoreConformance extends ProductConformance {
  private @Nullable TemporaryStore temporaryStore;

  /**
   * The URL of a database whose {@code StoreProvider} is on the class path. If a JUnit assumption
   * fails here, every property is skipped.
   */
  protected abstract String url();

  // The port.

  @Property
  public final void behavesLikeASortedMap(@ForAll("steps") List<StoreStep> steps) {
    PortChecks.sortedMap(sandbox(), steps);
  }

  @Property
  public final void scansRangesBothWaysInByteOrder(@ForAll("writes") List<StoreOperation> writes) {
    PortChecks.ranges(sandbox(), writes);
  }

  @Example
  public final void scansLongRanges() {
    LimitChecks.longScan(sandbox());
  }

  @Property
  public final void readsItsOwnWrites(
      @ForAll("writes") List<StoreOperation> before,
      @ForAll("changes") List<StoreOperation> changes) {
    PortChecks.ownWrites(sandbox(), before, changes);
  }

  @Property
  public final void readsOneSnapshot(
      @ForAll("writes") List<StoreOperation> before,
      @ForAll("changes") List<StoreOperation> meanwhile) {
    PortChecks.snapshot(sandbox(), before, meanwhile);
  }

  @Property
  public final void neverShowsAnUncommittedWrite(
      @ForAll("writes") List<StoreOperation> before,
      @ForAll("changes") List<StoreOperation> abandoned) {
    PortChecks.rollback(sandbox(), before, abandoned);
  }

  @Property
  public final void takesOnlyNewKeysIntoTheLog(
      @ForAll("writes") List<StoreOperation> before,
      @ForAll("writes") List<StoreOperation> alongside) {
    PortChecks.log(sandbox(), before, alongside);
  }

  @Property
  public final void keepsPartitionsApart(@ForAll("writes") List<StoreOperation> writes) {
    PortChecks.partitions(sandbox(), writes);
  }

  @Property
  public final void keepsPrefixesApart(
      @ForAll("writes") List<StoreOperation> ours, @ForAll("writes") List<StoreOperation> theirs) {
    PortChecks.prefixes(sandbox(), ours, theirs);
  }

  @Property
  public final void limitsKeysAndValuesExactly(
      @ForAll("places") PartitionSpace space, @ForAll long seed) {
    LimitChecks.keysAndValues(sandbox(), space, seed);
  }

  @Example
  public final void limitsAWriteExactly() {
    LimitChecks.wholeWrite(sandbox());
  }

  @Property
  public final void survivesReopening(@ForAll("writes") List<StoreOperation> writes) {
    PortChecks.reopening(sandbox(), writes);
  }

  // Concurrency and faults, through two instances on one database.

  @Property
  public final void losesNoUpdate(@ForAll("others") int first, @ForAll("others") int second) {
    new IsolationAnomalyChecks(sandbox(), first, second).lostUpdate();
  }

  @Property
  public final void allowsNoWriteSkew(@ForAll("others") int first, @ForAll("others") int second) {
    new IsolationAnomalyChecks(sandbox(), first, second).writeSkew();
  }

  @Property
  public final void allowsNoPhantom(@ForAll("others") int first, @ForAll("others") int second) {
    new IsolationAnomalyChecks(sandbox(), first, second).phantom();
  }

  @Property
  public final void letsOneOfTwoAppendsWin(
      @ForAll("others") int first, @ForAll("others") int second) {
    new IsolationAnomalyChecks(sandbox(), first, second).doubleAppend();
  }

  @Example
  public final void letsTwoWritesShareKeys() {
    new IsolationAnomalyChecks(sandbox(), 0, 0).sharedKeys();
  }

  @Example
  public final void ordersSharedKeysWithAWriteThatClosesThem() {
    new IsolationAnomalyChecks(sandbox(), 0, 0).closingSharedKeys();
  }

  @Property
  public final void appliesConcurrentWritesWholeAndOnce(
      @ForAll("writers") List<List<ConcurrentTransferCheck.Transfer>> writers) {
    new ConcurrentTransferCheck(sandbox()).run(writers);
  }

  @Property
  public final void appliesEachCallOnceDespiteFaults(
      @ForAll("scripts") List<ApiCall> script, @ForAll("faults") List<Fault> faults) {
    ReferenceComparison.check(
        script, options -> options.open(new ScriptedFaultStore(sandbox().open(), faults)));
  }

  @Example
  public final void backfillsOnceDespiteFaults() {
    FixedScripts.backfill()
        .check(
            options ->
                options.open(new ScriptedFaultStore(sandbox().open(), List.of(Fault.values()))));
  }

  @Property
  public final void keepsOneChainForTwoServers(@ForAll("faults") List<Fault> faults) {
    SharedLedgerCheck.check(sandbox(), faults);
  }

  @Example
  public final void replaysExactlyWhatTwoServersIngested() {
    ConcurrentIngestCheck.check(sandbox());
  }

  @Property
  public final void keepsItsPromisesInASimulation(@ForAll("simulationSeeds") long seed) {
    FaultSimulation.check(sandbox().open(), seed);
  }

  // The product, whose properties are inherited.

  @Override
  protected final Varve open(Varve.Builder options) {
    return options.open(sandbox().open());
  }

  @Provide
  protected final Arbitrary<List<StoreStep>> steps() {
    return upTo(16, StoreStep.any());
  }

  @Provide
  protected final Arbitrary<List<StoreOperation>> writes() {
    return upTo(40, StoreOperation.writes());
  }

  @Provide
  protected final Arbitrary<List<StoreOperation>> changes() {
    return upTo(40, StoreOperation.changes());
  }

  @Provide
  protected final Arbitrary<PartitionSpace> places() {
    return LimitChecks.places();
  }

  /** How many more partitions a write names. A backend may lock very many in another way. */
  @Provide
  protected final Arbitrary<Integer> others() {
    return Arbitraries.frequencyOf(
        Tuple.of(4, Arbitraries.integers().between(0, 3)),
        Tuple.of(1, Arbitraries.integers().between(500, 700)));
  }

  @Provide
  protected final Arbitrary<List<List<ConcurrentTransferCheck.Transfer>>> writers() {
    return ConcurrentTransferCheck.writers();
  }

  /** A smaller seed does not give a simpler run, so a failing seed is not shrunk. */
  @Provide
  protected final Arbitrary<Long> simulationSeeds() {
    return Arbitraries.randomValue(Random::nextLong);
  }

  @Provide
  protected final Arbitrary<List<Fault>> faults() {
    return upTo(4, Arbitraries.of(Fault.class));
  }

  private static <T> Arbitrary<List<T>> upTo(int size, Arbitrary<T> element) {
    return element.list().ofMaxSize(size).withSizeDistribution(RandomDistribution.uniform());
  }

  /**
   * Calls {@link #url} before the first try, so that an unavailable database is not reported as a
   * failing case.
   */
  @BeforeProperty
  public final void findDatabase() {
    requireNonNull(url());
  }

  private TemporaryStore sandbox() {
    if (temporaryStore == null) {
      temporaryStore = TemporaryStore.in(url());
    }
    return temporaryStore;
  }

  @AfterTry
  public final void cleanUp() {
    TemporaryStore used = temporaryStore;
    temporaryStore = null;
    if (used != null) {
      used.close();
    }
  }
}
