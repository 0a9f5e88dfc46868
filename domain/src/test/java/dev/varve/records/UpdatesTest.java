package dev.varve.records;

import static dev.varve.error.ErrorCode.ALREADY_EXISTS;
import static dev.varve.error.ErrorCode.CONFLICT;
import static dev.varve.error.ErrorCode.INVALID_ARGUMENT;
import static dev.varve.error.ErrorCode.NOT_FOUND;
import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gte;
import static dev.varve.records.Update.add;
import static dev.varve.records.Update.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.schema.TableSchema;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Inserts and updates, alone, in batches and in transactions. */
class UpdatesTest extends InMemoryFixture {
  private static final TableSchema USERS =
      schema(
          "users",
          "id int32 key",
          "name text",
          "visits int64",
          "credit decimal(6,2)",
          "score float64",
          "unique name");

  private enum Name {
    ANN,
    BEA
  }

  private record User(
      int id, Name name, Optional<Long> visits, BigDecimal credit, Optional<Double> score) {}

  private final Table<Row> users = acme.table("users");

  @BeforeEach
  void oneUser() {
    catalog.ensure(USERS);
    users.insert(row("id", 1, "name", "ANN", "visits", 1, "credit", "0.10", "score", 0.1));
  }

  private Object stored(String column) {
    return users.get(1).orElseThrow().get(column);
  }

  @Test
  void anInsertRefusesATakenKeyAndWritesNothing() {
    assertRefused(ALREADY_EXISTS, () -> users.insertAll(List.of(row("id", 2), row("id", 1))))
        .hasMessage(
            "Cannot insert a row into table users: there is already one with the key (1)."
                + " Use another key, or put the row to replace that one.");
    assertRefused(ALREADY_EXISTS, () -> users.insertAll(List.of(row("id", 2), row("id", 2))));

    assertThat(users.count()).isEqualTo(1);
  }

  @Test
  void anUpdateAddsExactlyAndKeepsTheOtherColumns() {
    Row updated =
        users
            .update(add("credit", 0.2).andAdd("score", 0.2).andSet("visits", null), 1)
            .orElseThrow();

    assertThat(updated)
        .isEqualTo(users.get(1).orElseThrow())
        .isEqualTo(
            row(
                "id",
                1,
                "name",
                "ANN",
                "visits",
                null,
                "credit",
                new BigDecimal("0.30"),
                "score",
                0.3));
    assertThat(users.update(add("visits", 5), 1).orElseThrow().get("visits")).isEqualTo(5L);
  }

  @Test
  void anUpdateThatDoesNotFitChangesNothing() {
    users.insert(row("id", 2, "name", "BEA"));
    Row before = users.get(1).orElseThrow();

    for (Update wrong :
        List.of(
            add("visits", Long.MAX_VALUE),
            add("visits", 0.5),
            add("credit", 0.001),
            add("credit", 9_999.9),
            add("score", Double.NaN),
            add("name", 1),
            set("id", 2),
            set("nope", 1),
            set("visits", "many"),
            set("visits", 2).onlyIf(eq("nope", 1)))) {
      assertRefused(INVALID_ARGUMENT, () -> users.update(wrong, 1));
    }
    assertRefused(INVALID_ARGUMENT, () -> set("visits", 1).andAdd("visits", 1));
    assertRefused(ALREADY_EXISTS, () -> users.update(set("name", "BEA"), 1));
    assertRefused(CONFLICT, () -> users.update(add("visits", -2).onlyIf(gte("visits", 2)), 1));
    assertThat(users.get(1)).contains(before);
  }

  @Test
  void aMissingRowIsEmptyAndAMissingTableIsAnError() {
    assertThat(users.update(add("visits", 1), 2)).isEmpty();
    assertRefused(NOT_FOUND, () -> acme.table("nope").update(add("visits", 1), 2));
    assertRefused(
        NOT_FOUND, () -> acme.write(new WriteBatch().update("users", add("visits", 1), 2)));
  }

  @Test
  void contendedIncrementsEachTakeOneAttempt() throws Exception {
    AtomicInteger attempts = new AtomicInteger();
    Callable<Object> alone = () -> users.update(add("visits", 1), 1).orElseThrow().get("visits");
    Callable<Object> inTransaction =
        () ->
            acme.fromTransaction(
                transaction -> {
                  transaction.table("users").updateOnCommit(add("visits", 1), 1);
                  attempts.incrementAndGet();
                  return transaction.commit().updated().get(0).get("visits");
                });
    List<Callable<Object>> work = new ArrayList<>();
    IntStream.range(0, 160).forEach(i -> work.addAll(List.of(alone, inTransaction)));

    Set<Object> seen = new HashSet<>();
    ExecutorService threads = Executors.newFixedThreadPool(16);
    for (Future<Object> result : threads.invokeAll(work)) {
      seen.add(result.get());
    }
    threads.shutdown();

    assertThat(seen).hasSize(320);
    assertThat(stored("visits")).isEqualTo(321L);
    assertThat(attempts).hasValue(160);
  }

  @Test
  void theFailedConditionOfAnUpdateOnCommitIsNotRetried() {
    AtomicInteger attempts = new AtomicInteger();

    assertRefused(
        CONFLICT,
        () ->
            acme.inTransaction(
                transaction -> {
                  attempts.incrementAndGet();
                  transaction.table("users").insert(row("id", 2));
                  transaction
                      .table("users")
                      .updateOnCommit(add("visits", -2).onlyIf(gte("visits", 2)), 1);
                }));

    assertThat(attempts).hasValue(1);
    assertThat(users.get(2)).isEmpty();
  }

  @Test
  void aRepeatUnderItsKeyReturnsTheFirstRowAndAddsNothing() {
    Table<Row> keyed = acme.withIdempotencyKey("request").table("users");
    Optional<Row> first = keyed.update(add("visits", 1), 1);
    users.update(add("visits", 10), 1);

    assertThat(keyed.update(add("visits", 1), 1)).isEqualTo(first);
    assertRefused(INVALID_ARGUMENT, () -> keyed.update(add("visits", 2), 1));
    assertRefused(INVALID_ARGUMENT, () -> keyed.update(set("visits", 1), 1));
    assertThat(stored("visits")).isEqualTo(12L);
  }

  @Test
  void anOldClientUpdatesByItsOwnNamesAndKeepsTheColumnsThatItLacks() {
    Table<User> old = acme.table("users", User.class);
    catalog.ensure(
        schema(
            "users",
            "id int32 key",
            "name text",
            "logins int64 <visits",
            "credit decimal(6,2)",
            "score float64",
            "email text"));
    users.update(set("email", "ann@example.com"), 1);

    User updated =
        old.update(add("visits", 1).andSet("name", Name.BEA).onlyIf(eq("name", Name.ANN)), 1)
            .orElseThrow();

    assertThat(updated.visits()).contains(2L);
    assertThat(stored("logins")).isEqualTo(2L);
    assertThat(stored("email")).isEqualTo("ann@example.com");
    assertThat(old.getAll(List.of(1, 2))).containsExactly(Optional.of(updated), Optional.empty());
    assertThat(old.aggregate(Aggregation.all().sum("visits")).sum("visits")).isEqualTo("2");
    assertThat(old.deleteWhere(eq("name", Name.BEA))).isEqualTo(1);
  }

  private record UserName(int id, Name name) {}

  @Test
  void aRecordWithFewerComponentsCanTestAndChangeTheOtherColumns() {
    Function<Table<UserName>, Object> visit =
        names -> names.update(add("visits", 1).onlyIf(gte("credit", 0)), 1).orElseThrow();

    assertThat(visit.apply(acme.table("users", UserName.class)))
        .isEqualTo(acme.fromTransaction(tx -> visit.apply(tx.table("users", UserName.class))))
        .isEqualTo(new UserName(1, Name.ANN));

    assertThat(stored("visits")).isEqualTo(3L);
    assertThat(stored("score")).isEqualTo(0.1);
  }
}
