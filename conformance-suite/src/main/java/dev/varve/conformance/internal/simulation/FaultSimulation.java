package dev.varve.conformance.internal.simulation;

import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One simulated run: clients make random calls through three Varve instances, while the store fails
 * and fails over. It checks that no healthy tenant's calls fail or wait because of another tenant.
 * {@link GuaranteeChecker} checks the other guarantees.
 */
public final class FaultSimulation {
  private static final int INSTANCES = 3;
  private static final int CLIENTS = 10;

  /** These keep to the healthy tenants, so some calls go on while the others wait for a lock. */
  private static final int HEALTHY_CLIENTS = 3;

  private static final int STEPS_A_CLIENT = 8;

  /** Far less than the 15 seconds for which a locked tenant's request is retried. */
  private static final Duration LONGEST_HEALTHY_WRITE = Duration.ofSeconds(5);

  /** The failures that a healthy tenant's own data never causes. */
  private static final Set<String> DISTURBANCES =
      Set.of("unavailable", "outcome_unknown", "deadline_exceeded", "exhausted");

  private final SimulatedScheduler scheduler = new SimulatedScheduler();
  private final List<String> history = new ArrayList<>();
  private final List<String> violations = new ArrayList<>();
  private final Random random;
  private final boolean synchronous;
  private final Varve observer;
  private final GuaranteeChecker model;
  private final ReplicatedDatabase database;
  private final FaultInjectingStore faults;
  private final List<Varve> instances;
  private final RandomCalls calls;
  private int keyedCallsInFlight;

  private FaultSimulation(Store store, long seed, UnaryOperator<Store> wrapper) {
    random = new Random(seed * 0x9e3779b97f4a7c15L);
    synchronous = random.nextBoolean();
    // The observer runs outside the scheduler, so it never lets another thread in.
    Instant start = scheduler.now();
    observer = open(store, () -> start);
    Stream.concat(RandomCalls.HEALTHY.stream(), RandomCalls.TROUBLED.stream())
        .forEach(
            tenant -> {
              observer.tenants().create(tenant);
              observer.tenant(tenant).catalog().ensure(RandomCalls.counters().build());
            });
    model = new GuaranteeChecker(store, observer, synchronous, this::violated);
    database = new ReplicatedDatabase(store, model);
    faults = new FaultInjectingStore(database, scheduler, random);
    Store used = wrapper.apply(faults);
    instances = Stream.generate(() -> open(used, scheduler)).limit(INSTANCES).toList();
    calls = new RandomCalls(random, used, scheduler);
    faults.start();
  }

  /** Runs on an empty store, and throws {@link AssertionError} if a promise is broken. */
  public static void check(Store store, long seed) {
    run(store, seed, UnaryOperator.identity());
  }

  /** The same, with a wrapper between Varve and the faults. Returns what the clients saw. */
  static List<String> run(Store store, long seed, UnaryOperator<Store> wrapper) {
    return new FaultSimulation(store, seed, wrapper).run(seed);
  }

  private List<String> run(long seed) {
    scheduler.after(Duration.ZERO, this::injectFault);
    scheduler.run(IntStream.range(0, CLIENTS).<Runnable>mapToObj(n -> () -> client(n)).toList());
    if (violations.isEmpty()) {
      RandomCalls.DELETED.forEach(this::discardIfUnfinished);
      model.checkAtEnd();
    }
    if (!violations.isEmpty()) {
      List<String> last = history.subList(Math.max(0, history.size() - 40), history.size());
      throw new AssertionError(
          "%s%nSimulation %d, with %s standby. Its last steps:%n%s"
              .formatted(
                  violations.get(0),
                  seed,
                  synchronous ? "a synchronous" : "an asynchronous",
                  String.join("\n", last)));
    }
    return history;
  }

  private Varve open(Store store, Time time) {
    return Varve.builder().time(time).randomness(Randomness.seeded(random.nextLong())).open(store);
  }

  /** Starts a fault that outlasts one call, and sets the timer for the next. */
  private void injectFault() {
    int choice = random.nextInt(20);
    if (choice < 8) {
      int lag = synchronous ? 0 : random.nextInt(8);
      note("failover, with a lag of " + lag);
      database.failOver(lag);
    } else if (choice < 10) {
      String tenant = any(RandomCalls.TROUBLED);
      note(tenant + " is locked");
      faults.lock(tenant);
    } else if (choice < 11) {
      note("outage");
      faults.goDown(Duration.ofMillis(random.nextInt(random.nextInt(4) == 0 ? 20_000 : 300)));
    } else if (choice < 15 && keyedCallsInFlight == 0) {
      note("eight days pass");
      scheduler.stepClock(Duration.ofDays(8));
    }
    // Calls are dense at first, and sparse once some clients wait for a lock.
    long sofar = Duration.ofNanos(scheduler.nanos()).toMillis();
    scheduler.after(Duration.ofMillis(random.nextInt(600 + (int) sofar / 2)), this::injectFault);
  }

  private void client(int number) {
    for (int step = 0; step < STEPS_A_CLIENT && violations.isEmpty(); step++) {
      boolean keepsToHealthy = number < HEALTHY_CLIENTS;
      if (random.nextInt(keepsToHealthy ? 2 : 6) == 0) {
        scheduler.sleep(Duration.ofMillis(random.nextInt(2_000)));
      }
      boolean healthy = keepsToHealthy || random.nextInt(4) == 0;
      calls.next(any(healthy ? RandomCalls.HEALTHY : RandomCalls.TROUBLED)).forEach(this::make);
    }
  }

  /** Makes a call, and sometimes repeats one that may be repeated, as a careful client would. */
  private void make(SimulatedCall call) {
    String actor = model.begin(call);
    int keyed = call.kind() == SimulatedCall.Kind.KEYED_WRITE ? 1 : 0;
    keyedCallsInFlight += keyed;
    boolean refused = true;
    boolean repeats = true;
    while (repeats) {
      VarveException failure = attempt(call, actor);
      if (failure == null) {
        model.acknowledged(actor);
      }
      refused &= failure != null && isRefusal(failure);
      boolean unsure = failure != null && !isRefusal(failure);
      repeats = call.kind() != SimulatedCall.Kind.WRITE && random.nextInt(10) < (unsure ? 7 : 1);
    }
    keyedCallsInFlight -= keyed;
    if (refused) {
      model.refused(actor);
    }
  }

  /** Returns the failure, or null for a success. */
  private @Nullable VarveException attempt(SimulatedCall call, String actor) {
    long began = scheduler.nanos();
    long refusedBefore = faults.callsRefused();
    Duration delayBefore = faults.injectedDelay();
    VarveException failure = null;
    try {
      call.action().accept(any(instances).as(actor));
    } catch (VarveException e) {
      failure = e;
    }
    note(call + " (" + actor + "): " + (failure == null ? "done" : failure.code().wireName()));
    boolean interrupted = faults.tookInterrupt();
    if (Thread.interrupted() != interrupted) {
      violated("Expected an interrupt to stay set: " + call);
    }
    if (failure != null && Set.of(ErrorCode.CORRUPT, ErrorCode.INTERNAL).contains(failure.code())) {
      violated("Expected no damage: " + call + ": " + failure.getMessage());
    }
    boolean excused = interrupted || faults.callsRefused() > refusedBefore;
    if (RandomCalls.HEALTHY.contains(call.tenant()) && !excused) {
      Duration delay = faults.injectedDelay().minus(delayBefore);
      checkUndisturbed(call, failure, Duration.ofNanos(scheduler.nanos() - began).minus(delay));
    }
    return failure;
  }

  private void checkUndisturbed(
      SimulatedCall call, @Nullable VarveException failure, Duration waited) {
    if (failure != null
        && DISTURBANCES.contains(
            failure.context().getOrDefault(Errors.STOPPED_BY, failure.code().wireName()))) {
      violated("Expected a healthy tenant not to fail: " + call + ": " + failure.getMessage());
    } else if (call.kind() != SimulatedCall.Kind.REPEATABLE
        && waited.compareTo(LONGEST_HEALTHY_WRITE) > 0) {
      violated("Expected a healthy tenant not to wait: " + call + " took " + waited);
    }
  }

  /**
   * Whether the failure promises that nothing was written. A schema change that was rolled back
   * does not: its error says that both steps are in the history.
   */
  private static boolean isRefusal(VarveException failure) {
    return failure.code() != ErrorCode.OUTCOME_UNKNOWN
        && failure.code() != ErrorCode.DEADLINE_EXCEEDED
        && !failure.context().containsKey("taken_back_by");
  }

  /** Store check reports an import or a deletion that has not ended, which a fault may leave. */
  private void discardIfUnfinished(String tenant) {
    if (observer.tenants().list().noneMatch(listed -> listed.name().equals(tenant))) {
      try {
        observer.tenants().delete(tenant);
      } catch (VarveException failure) {
        if (failure.code() != ErrorCode.NOT_FOUND) {
          throw failure;
        }
      }
    }
  }

  private <T> T any(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private void note(String step) {
    if (violations.isEmpty()) {
      history.add(Duration.ofNanos(scheduler.nanos()).toMillis() + " ms: " + step);
    }
  }

  private void violated(String message) {
    violations.add(message);
  }
}
