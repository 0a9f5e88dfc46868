package dev.varve.records;

import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.testing.InMemoryFixture;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class TransactionsTest extends InMemoryFixture {
  record Account(int id, long balance) {}

  private final Table<Row> accounts = acme.table("accounts");

  @BeforeEach
  void twoAccounts() {
    catalog.ensure(schema("accounts", "id int32 key", "balance int64 not_null"));
    catalog.ensure(schema("notes", "id int32 key", "text text =none"));
    accounts.putAll(List.of(row("id", 1, "balance", 50), row("id", 2, "balance", 50)));
  }

  @Test
  void writesAreSeenInsideOnlyAndCommitAsOneEntry() {
    long entries = acme.ledger().size();
    try (Transaction transaction = acme.begin()) {
      transaction.table("notes").put(row("id", 1));
      transaction.table("accounts").delete(1);

      assertThat(transaction.table("notes").get("1")).contains(row("id", 1, "text", "none"));
      assertThat(transaction.table("accounts").get(1)).isEmpty();
      assertThat(accounts.get(1)).isPresent();
      assertThat(transaction.commit().seq()).hasValue(entries + 1);
      assertRefused(ErrorCode.INVALID_ARGUMENT, transaction::commit)
          .hasMessageContaining("has ended");
    }
    assertThat(accounts.get(1)).isEmpty();
    assertThat(acme.table("notes").get(1)).contains(row("id", 1, "text", "none"));
  }

  @Test
  void aRollbackOrAThrowWritesNothing() {
    try (Transaction transaction = acme.begin()) {
      transaction.table("accounts").delete(1);
    }
    assertThatThrownBy(
            () ->
                acme.inTransaction(
                    transaction -> {
                      transaction.table("accounts").delete(1);
                      throw new IllegalStateException("mine");
                    }))
        .hasMessage("mine");

    assertThat(accounts.get(1)).isPresent();
  }

  @Test
  void writeSkewConflicts() {
    Transaction first = acme.begin();
    Transaction second = acme.begin();
    first.table("accounts").get(2);
    second.table("accounts").get(1);
    first.table("accounts").put(row("id", 1, "balance", -50));
    second.table("accounts").put(row("id", 2, "balance", -50));
    first.commit();

    assertRefused(ErrorCode.CONFLICT, second::commit);
  }

  @Test
  void aRowThatWasAbsentOrAPhantomConflictsButOnePastALimitDoesNot() {
    List<Transaction> readers = Stream.generate(acme::begin).limit(3).toList();
    assertThat(readers.get(0).table("accounts").get(3)).isEmpty();
    assertThat(readers.get(1).table("accounts").query(where(gt("balance", 60)))).isEmpty();
    assertThat(readers.get(2).table("accounts").query(Query.all().limit(1))).hasSize(1);
    readers.forEach(reader -> reader.table("notes").put(row("id", 1)));
    accounts.put(row("id", 3, "balance", 70));

    assertRefused(ErrorCode.CONFLICT, readers.get(0)::commit);
    assertRefused(ErrorCode.CONFLICT, readers.get(1)::commit);
    assertThat(readers.get(2).commit().written()).isOne();
  }

  @Test
  void workThatFailedOnInconsistentReadsIsRunAgain() {
    AtomicInteger runs = new AtomicInteger();
    long sum =
        acme.fromTransaction(
            transaction -> {
              Table<Account> table = transaction.table("accounts", Account.class);
              long first = table.get(1).orElseThrow().balance();
              if (runs.incrementAndGet() == 1) {
                accounts.putAll(List.of(row("id", 1, "balance", 0), row("id", 2, "balance", 100)));
              }
              long both = first + table.get(2).orElseThrow().balance();
              if (both != 100) {
                throw new IllegalStateException("money appeared");
              }
              return both;
            });

    assertThat(List.of(sum, runs.longValue())).containsExactly(100L, 2L);
  }

  @Test
  void aBreakingChangeMeanwhileIsAConflictAndACompatibleOneIsNot() {
    Transaction overtaken = acme.begin();
    Transaction unharmed = acme.begin();
    overtaken.table("notes").put(row("id", 1, "text", "x"));
    unharmed.table("accounts").put(row("id", 1, "balance", 1));
    catalog.ensure(schema("notes", "id int32 key"), BREAKING);
    catalog.ensure(schema("accounts", "id int32 key", "cents int64 not_null <balance"));

    assertRefused(ErrorCode.CONFLICT, overtaken::commit);
    unharmed.commit();
    assertThat(accounts.get(1)).contains(row("id", 1, "cents", 1L));
  }

  @Test
  void concurrentTransfersThroughTwoServersKeepTheirSum() {
    List<Tenant> servers = List.of(acme, open(store, 2).tenant("acme"));
    IntStream.range(0, 200)
        .parallel()
        .forEach(
            i ->
                servers
                    .get(i % 2)
                    .inTransaction(
                        transaction -> {
                          Table<Account> table = transaction.table("accounts", Account.class);
                          table.put(new Account(1, table.get(1).orElseThrow().balance() - 1));
                          table.put(new Account(2, table.get(2).orElseThrow().balance() + 1));
                        }));

    assertThat(acme.table("accounts", Account.class).query(Query.all()))
        .containsExactly(new Account(1, -150), new Account(2, 250));
  }

  @Test
  void readsCountTowardTheSizeOfATransaction() {
    for (int from = 0; from < 70_000; from += 10_000) {
      acme.table("notes")
          .putAll(IntStream.range(from, from + 10_000).mapToObj(i -> row("id", i)).toList());
    }

    assertRefused(
            ErrorCode.TOO_LARGE,
            () ->
                acme.inTransaction(
                    transaction -> {
                      assertThat(transaction.table("notes").query(where(eq("text", "rare"))))
                          .isEmpty();
                      transaction.table("accounts").delete(1);
                    }))
        .hasMessageContaining("4 MiB");
  }

  @Test
  void aSortedQueryIsCheckedOnceHoweverManyPagesItTook() {
    acme.table("notes").putAll(IntStream.range(0, 600).mapToObj(i -> row("id", i)).toList());
    Query sorted = Query.all().orderBy("text").pageSize(4);
    List<Transaction> readers = List.of(acme.begin(), acme.begin());
    readers.forEach(reader -> assertThat(reader.table("notes").query(sorted)).hasSize(600));
    readers.get(0).table("notes").delete(599);

    assertThat(readers.get(0).commit().deleted()).isOne();
    assertRefused(ErrorCode.CONFLICT, readers.get(1)::commit);
  }
}
