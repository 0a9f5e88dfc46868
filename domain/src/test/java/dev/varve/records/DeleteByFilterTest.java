package dev.varve.records;

import static dev.varve.error.ErrorCode.INVALID_ARGUMENT;
import static dev.varve.error.ErrorCode.TOO_LARGE;
import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.lt;
import static dev.varve.records.Filter.not;
import static dev.varve.records.Filter.or;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.ports.store.StoreException;
import dev.varve.storage.internal.Keyspace;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testing.WatchedStore;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

  @Test
  void aRowThatStopsMatchingBeforeItsBatchCommitsStays() {
    fill(1_000);
    WatchedStore watched = new WatchedStore(store);
    Table<Row> purged = open(watched, 2).tenant("acme").table("sessions");
    watched.before = write -> sessions.update(Update.set("expires", 5_000), 7);

    assertThat(purged.deleteWhere(lt("expires", 1_000))).isEqualTo(999);

    assertThat(sessions.get(7)).isPresent();
  }

  @Test
  void aFailureAfterTheFirstBatchSaysSoAndARepeatDeletesTheRest() {
    fill(3_000);
    WatchedStore watched = new WatchedStore(store);
    Table<Row> purged = open(watched, 2).tenant("acme").table("sessions");
    int first = watched.writes.get() + 1;
    watched.before =
        write -> {
          if (write > first) {
            throw new StoreException.Unavailable("Cannot reach the store.", null);
          }
        };

    assertRefused(ErrorCode.OUTCOME_UNKNOWN, () -> purged.deleteWhere(lt("expires", 2_500)))
        .hasMessageContaining("repeating the request does the rest");

    assertThat(sessions.deleteWhere(lt("expires", 2_500))).isEqualTo(2_500 - 1_024);
    assertThat(sessions.count()).isEqualTo(500);
  }

  @Test
  void aBatchWhoseIndexEntriesAreTooLargeIsSplit() {
    Stream<String> indexes = IntStream.range(0, 8).mapToObj(i -> "index text c" + i);
    Stream<String> columns = IntStream.range(0, 8).mapToObj(i -> "c" + i + " bool");
    catalog.ensure(
        schema(
            "wide",
            Stream.of(Stream.of("id int32 key", "text text"), columns, indexes)
                .flatMap(parts -> parts)
                .toArray(String[]::new)));
    Table<Row> wide = acme.table("wide");
    IntStream.range(0, 600).forEach(id -> wide.put(row("id", id, "text", "x".repeat(1_400))));

    assertThat(wide.deleteAll()).isEqualTo(600);

    assertThat(storedKeys(Keyspace.Family.INDEX)).isZero();
  }
}
