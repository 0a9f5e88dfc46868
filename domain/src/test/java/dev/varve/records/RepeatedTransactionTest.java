package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.testing.InMemoryFixture;
import java.util.function.Function;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A transaction that reads before it writes is run twice under one idempotency key. */
class RepeatedTransactionTest extends InMemoryFixture {
  private final Tenant keyed = acme.withIdempotencyKey("request");

  @BeforeEach
  void anAccountWithTen() {
    catalog.ensure(schema("accounts", "id int32 key", "balance int64"));
    acme.table("accounts").put(row("id", 1, "balance", 10));
  }

  private static long balance(Table<Row> accounts) {
    return accounts.get(1).orElseThrow().get("balance", Long.class);
  }

  private static Function<Transaction, Long> withdraw(long amount) {
    return transaction -> {
      Table<Row> accounts = transaction.table("accounts");
      long left = balance(accounts) - amount;
      if (left < 0) {
        throw new IllegalStateException("not enough");
      }
      accounts.put(row("id", 1, "balance", left));
      return left;
    };
  }

  @Test
  void theRepeatChangesNothingAndHasNoValue() {
    assertThat(keyed.fromTransaction(withdraw(3))).isEqualTo(7);
    long entries = acme.ledger().size();

    assertThat(keyed.fromTransaction(withdraw(3))).isNull();

    assertThat(balance(acme.table("accounts"))).isEqualTo(7);
    assertThat(acme.ledger().size()).isEqualTo(entries);
  }

  @Test
  void theRepeatSucceedsWhereTheFirstRunsWritesMakeItsWorkThrow() {
    assertThat(keyed.fromTransaction(withdraw(8))).isEqualTo(2);

    assertThat(keyed.fromTransaction(withdraw(8))).isNull();

    assertThatThrownBy(() -> acme.withIdempotencyKey("other").fromTransaction(withdraw(8)))
        .hasMessage("not enough");
  }

  @Test
  void aCommitGivesTheFirstResultAlsoWhenNothingIsLeftToWrite() {
    Transaction first = keyed.begin();
    assertThat(withdraw(1).apply(first)).isEqualTo(9);
    long seq = first.commit().seq().orElseThrow();

    Transaction second = keyed.begin();
    balance(second.table("accounts"));

    assertThat(second.commit().seq()).hasValue(seq);
  }

  @Test
  void aKeyOfAnotherKindOfWriteIsStillRefused() {
    keyed.table("accounts").put(row("id", 2));

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> keyed.fromTransaction(withdraw(1)));
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> keyed.inTransaction(blind -> blind.table("accounts").put(row("id", 3))));
  }
}
