package dev.varve.conformance.internal.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Each promise is broken on purpose, by a store that misreports its failures. */
class FaultSimulationTest {
  private static List<String> run(long seed, UnaryOperator<Store> wrapper) {
    return FaultSimulation.run(new MemoryStore(Time.system()), seed, wrapper);
  }

  /** What the first runs report when each failure of this kind is replaced. */
  private static Stream<String> violations(
      Class<? extends StoreException> kind, BiFunction<StoreException, Object, Object> instead) {
    return LongStream.range(0, 50)
        .mapToObj(
            seed ->
                catchThrowable(() -> run(seed, store -> new Misreporting(store, kind, instead))))
        .filter(Objects::nonNull)
        .map(Throwable::getMessage);
  }

  private static Object fail(StoreException failure) {
    throw failure;
  }

  @Test
  void aSeedGivesTheSameRunEveryTime() {
    assertThat(run(7, store -> store))
        .hasSizeGreaterThan(80)
        .isEqualTo(run(7, store -> store))
        .isNotEqualTo(run(8, store -> store));
  }

  @Test
  void findsAnAcknowledgedWriteThatIsNotDurable() {
    assertThat(
            violations(StoreException.OutcomeUnknown.class, (failure, result) -> result)
                .anyMatch(message -> message.startsWith("Expected an acknowledged write to be on")))
        .isTrue();
  }

  @Test
  void findsAWriteThatIsAppliedTwice() {
    assertThat(
            violations(
                    StoreException.OutcomeUnknown.class,
                    (failure, result) -> fail(new StoreException.Conflict("lost", null)))
                .anyMatch(message -> message.startsWith("Expected a write to be applied once")))
        .isTrue();
  }

  @Test
  void findsARefusalThatWrote() {
    assertThat(
            violations(
                    StoreException.OutcomeUnknown.class,
                    (failure, result) -> fail(new StoreException.TooLarge("no")))
                .anyMatch(message -> message.startsWith("Expected a refusal to write nothing")))
        .isTrue();
  }

  @Test
  void findsAHealthyTenantThatFails() {
    assertThat(
            violations(
                    StoreException.Conflict.class,
                    (failure, result) -> fail(new StoreException.Unavailable("locked", null)))
                .anyMatch(message -> message.startsWith("Expected a healthy tenant not to fail")))
        .isTrue();
  }

  /** Hands a failed write, with the result that its work gave, to {@code instead}. */
  private record Misreporting(
      Store store,
      Class<? extends StoreException> kind,
      BiFunction<StoreException, Object, Object> instead)
      implements Store {
    @Override
    public <T> T read(Function<Snapshot, T> work) {
      return store.read(work);
    }

    @Override
    public <T> T readDurable(Function<Snapshot, T> work) {
      return store.readDurable(work);
    }

    @Override
    @SuppressWarnings("unchecked") // instead returns the result that it was given
    public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
      AtomicReference<T> result = new AtomicReference<>();
      try {
        return store.write(
            partitions,
            transaction -> {
              result.set(work.apply(transaction));
              return result.get();
            });
      } catch (StoreException failure) {
        return (T)
            (kind.isInstance(failure) ? instead.apply(failure, result.get()) : fail(failure));
      }
    }

    @Override
    public void close() {}
  }
}
