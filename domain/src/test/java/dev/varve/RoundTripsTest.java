package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.catalog.RolloutOptions;
import dev.varve.catalog.spi.SteppedFleet;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.RoundTripCounter;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The reads and commits, one after another, that the arithmetic of docs/scale.md rests on. */
class RoundTripsTest extends InMemoryFixture {
  private static final TableSchema FIRST = schema("t", "version 1", "id int32 key", "a text");
  private static final TableSchema SECOND =
      schema("t", "version 2", "id int32 key", "a text", "b text");

  private final RoundTripCounter counter = new RoundTripCounter(store);
  private final Varve counted = open(counter, 2);

  private String tripsOf(Runnable call) {
    counter.take();
    call.run();
    return counter.take();
  }

  private void populate(int tenants) {
    counted.fleet().rollOut(FIRST, RolloutOptions.defaults().newTenants(true));
    IntStream.range(2, tenants).forEach(i -> counted.tenants().create("t" + i));
  }

  @Test
  void ofOneTenantsCalls() {
    populate(3);
    Table<Row> rows = counted.tenant("acme").table("t");
    rows.put(row("id", 1));

    assertThat(
            List.of(
                tripsOf(() -> rows.put(row("id", 2))),
                tripsOf(() -> counted.tenants().create("late")),
                tripsOf(() -> counted.tenant("acme").catalog().ensure(SECOND))))
        .containsExactly(
            "reads 1, keys 5, commits 1",
            "reads 3, keys 11, commits 1",
            "reads 4, keys 13, commits 1");
  }

  @Test
  void ofWorkOnAThousandTenants() {
    populate(1_000);
    SteppedFleet fleet = SteppedFleet.of(counted.fleet());
    fleet.startRollout(SECOND, RolloutOptions.defaults());
    fleet.nextStep("t", 1);

    assertThat(
            List.of(
                tripsOf(() -> assertThat(fleet.nextStep("t", 1).outcomes()).hasSize(500)),
                tripsOf(() -> assertThat(fleet.census("t")).hasSize(1)),
                tripsOf(() -> assertThat(fleet.members("t").count()).isEqualTo(1_000))))
        .containsExactly(
            "reads 10, keys 3010, commits 2",
            "reads 2, keys 1000, commits 0",
            "reads 3, keys 2000, commits 0");
  }
}
