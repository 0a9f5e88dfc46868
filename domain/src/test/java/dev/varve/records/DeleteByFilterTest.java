package dev.varve.records;

import static dev.varve.error.ErrorCode.INVALID_ARGUMENT;
import static dev.varve.error.ErrorCode.TOO_LARGE;
import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.lt;
import static dev.varve.records.Filter.not;
import static dev.varve.records.Filter.or;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class DeleteByFilterTest extends InMemoryFixture {
  private final Table<Row> sessions = acme.table("sessions");

  @BeforeEach
  void aTable() {
    catalog.ensure(schema("sessions", "id int32 key", "expires int32", "index expires"));
  }

  private void fill(int rows) {
    for (int from = 0; from < rows; from += 1_000) {
      sessions.putAll(
          IntStream.range(from, from + 1_000)
              .mapToObj(id -> row("id", id, "expires", id))
              .toList());
    }
  }

  @Test
  void deletesMoreRowsThanATransactionHolds() {
    fill(13_000);

    assertRefused(
        TOO_LARGE,
        () -> acme.inTransaction(tx -> tx.table("sessions").deleteWhere(lt("expires", 12_000))));
    assertRefused(
        TOO_LARGE,
        () -> acme.write(new WriteBatch().deleteWhere("sessions", lt("expires", 12_000))));
    assertThat(sessions.deleteWhere(lt("expires", 12_000))).isEqualTo(12_000);

    assertThat(storedKeys(Keyspace.Family.ROW)).isEqualTo(1_000);
    assertThat(storedKeys(Keyspace.Family.INDEX)).isEqualTo(1_000);
  }

  @Test
  void anEmptyFilterIsRefusedHoweverItIsSpelt() {
    fill(1_000);

    for (Filter empty : List.of(and(), and(and()), not(or()), or(lt("id", 1), and()))) {
      assertRefused(INVALID_ARGUMENT, () -> sessions.deleteWhere(empty))
          .hasMessageContaining("use deleteAll");
      assertRefused(INVALID_ARGUMENT, () -> new WriteBatch().deleteWhere("sessions", empty));
      assertRefused(
          INVALID_ARGUMENT,
          () -> acme.inTransaction(tx -> tx.table("sessions").deleteWhere(empty)));
    }
    assertThat(sessions.deleteWhere(or())).isZero();
    assertThat(sessions.deleteAll()).isEqualTo(1_000);
  }

  @Test
  void aRepeatUnderItsKeyDeletesNothingMoreAndAnotherRequestNothingAtAll() {
    fill(3_000);
    Table<Row> keyed = acme.withIdempotencyKey("purge").table("sessions");
    assertThat(keyed.deleteWhere(lt("expires", 2_500))).isEqualTo(2_500);
    fill(3_000);

    assertThat(keyed.deleteWhere(lt("expires", 2_500))).isEqualTo(2_500);
    assertRefused(INVALID_ARGUMENT, () -> keyed.deleteWhere(lt("expires", 2_501)));

    assertThat(sessions.count()).isEqualTo(3_000);
  }
}
