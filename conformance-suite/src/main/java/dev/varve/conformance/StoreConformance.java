package dev.varve.conformance;

import static java.util.Objects.requireNonNull;

import dev.varve.Varve;
import dev.varve.conformance.internal.Sandbox;
import dev.varve.conformance.internal.concurrency.Anomalies;
import dev.varve.conformance.internal.concurrency.Crowd;
import dev.varve.conformance.internal.concurrency.FaultyStore;
import dev.varve.conformance.internal.concurrency.FaultyStore.Fault;
import dev.varve.conformance.internal.concurrency.TwoIngests;
import dev.varve.conformance.internal.concurrency.TwoServers;
import dev.varve.conformance.internal.port.LimitChecks;
import dev.varve.conformance.internal.port.Operation;
import dev.varve.conformance.internal.port.Place;
import dev.varve.conformance.internal.port.PortChecks;
import dev.varve.conformance.internal.port.Step;
import dev.varve.conformance.internal.product.Call;
import dev.varve.conformance.internal.product.Comparison;
import dev.varve.conformance.internal.product.Stories;
import dev.varve.conformance.internal.simulation.Simulation;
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
 * The conformance tests for a store: the port's contract, concurrency and faults, and the public API. A backend's test class says only where its database is. Each try
 * runs under a fresh prefix, which is removed afterwards.
 *
 * <p>Only the constructor, {@link #url} and {@link #open} are promised. The other members are for
 * jqwik to call.
 */
@AddLifecycleHook(value = SkipWithoutDatabase.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
public abstract class StoreConformance extends ProductConformance {
  private @Nullable Sandbox sandbox;

  /**
   * The URL of a database whose {@code StoreProvider} is on the class path. If a JUnit assumption
   * fails here, every property is skipped.
   */
  protected abstract String url();

  // The port.

  @Property
  public final void behavesLikeASortedMap(@ForAll("steps") List<Step> steps) {
    PortChecks.sortedMap(sandbox(), steps);
  }

  @Property
  public final void scansRangesBothWaysInByteOrder(@ForAll("writes") List<Operation> writes) {
    PortChecks.ranges(sandbox(), writes);
  }

  @Example
  public final void scansLongRanges() {
    LimitChecks.longScan(sandbox());
  }

  @Property
  public final void readsItsOwnWrites(
      @ForAll("writes") List<Operation> before, @ForAll("changes") List<Operation> changes) {
    PortChecks.ownWrites(sandbox(), before, changes);
  }

  @Property
  public final void readsOneSnapshot(
      @ForAll("writes") List<Operation> before, @ForAll("changes") List<Operation> meanwhile) {
    PortChecks.snapshot(sandbox(), before, meanwhile);
  }

  @Property
  public final void neverShowsAnUncommittedWrite(
      @ForAll("writes") List<Operation> before, @ForAll("changes") List<Operation> abandoned) {
    PortChecks.rollback(sandbox(), before, abandoned);
  }

  @Property
  public final void takesOnlyNewKeysIntoTheLog(
      @ForAll("writes") List<Operation> before, @ForAll("writes") List<Operation> alongside) {
    PortChecks.log(sandbox(), before, alongside);
  }

  @Property
  public final void keepsPartitionsApart(@ForAll("writes") List<Operation> writes) {
    PortChecks.partitions(sandbox(), writes);
  }

  @Property
  public final void keepsPrefixesApart(
      @ForAll("writes") List<Operation> ours, @ForAll("writes") List<Operation> theirs) {
    PortChecks.prefixes(sandbox(), ours, theirs);
  }

  @Property
  public final void limitsKeysAndValuesExactly(@ForAll("places") Place place, @ForAll long seed) {
    LimitChecks.keysAndValues(sandbox(), place, seed);
  }

  @Example
  public final void limitsAWriteExactly() {
    LimitChecks.wholeWrite(sandbox());
  }

  @Property
  public final void survivesReopening(@ForAll("writes") List<Operation> writes) {
    PortChecks.reopening(sandbox(), writes);
  }

  // Concurrency and faults, through two instances on one database.

  @Property
  public final void losesNoUpdate(@ForAll("others") int first, @ForAll("others") int second) {
    new Anomalies(sandbox(), first, second).lostUpdate();
  }

  @Property
  public final void allowsNoWriteSkew(@ForAll("others") int first, @ForAll("others") int second) {
    new Anomalies(sandbox(), first, second).writeSkew();
  }

  @Property
  public final void allowsNoPhantom(@ForAll("others") int first, @ForAll("others") int second) {
    new Anomalies(sandbox(), first, second).phantom();
  }

  @Property
  public final void letsOneOfTwoAppendsWin(
      @ForAll("others") int first, @ForAll("others") int second) {
    new Anomalies(sandbox(), first, second).doubleAppend();
  }

  @Property
  public final void appliesConcurrentWritesWholeAndOnce(
      @ForAll("writers") List<List<Crowd.Transfer>> writers) {
    new Crowd(sandbox()).run(writers);
  }

  @Property
  public final void appliesEachCallOnceDespiteFaults(
      @ForAll("scripts") List<Call> script, @ForAll("faults") List<Fault> faults) {
    Comparison.check(script, options -> options.open(new FaultyStore(sandbox().open(), faults)));
  }

  @Example
  public final void backfillsOnceDespiteFaults() {
    Stories.backfill()
        .check(options -> options.open(new FaultyStore(sandbox().open(), List.of(Fault.values()))));
  }

  @Property
  public final void keepsOneChainForTwoServers(@ForAll("faults") List<Fault> faults) {
    TwoServers.check(sandbox(), faults);
  }

  @Example
  public final void replaysExactlyWhatTwoServersIngested() {
    TwoIngests.check(sandbox());
  }

  @Property
  public final void keepsItsPromisesInASimulation(@ForAll("simulationSeeds") long seed) {
    Simulation.check(sandbox().open(), seed);
  }

  // The product, whose properties are inherited.

  @Override
  protected final Varve open(Varve.Builder options) {
    return options.open(sandbox().open());
  }

  @Provide
  protected final Arbitrary<List<Step>> steps() {
    return upTo(16, Step.any());
  }

  @Provide
  protected final Arbitrary<List<Operation>> writes() {
    return upTo(40, Operation.writes());
  }

  @Provide
  protected final Arbitrary<List<Operation>> changes() {
    return upTo(40, Operation.changes());
  }

  @Provide
  protected final Arbitrary<Place> places() {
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
  protected final Arbitrary<List<List<Crowd.Transfer>>> writers() {
    return Crowd.writers();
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

  /** Calls {@link #url} before the first try, so that an unavailable database is not reported as a failing case. */
  @BeforeProperty
  public final void findDatabase() {
    requireNonNull(url());
  }

  private Sandbox sandbox() {
    if (sandbox == null) {
      sandbox = Sandbox.in(url());
    }
    return sandbox;
  }

  @AfterTry
  public final void cleanUp() {
    Sandbox used = sandbox;
    sandbox = null;
    if (used != null) {
      used.close();
    }
  }
}
