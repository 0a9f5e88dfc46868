package dev.varve.records;

import static dev.varve.error.ErrorCode.CONFLICT;
import static dev.varve.error.ErrorCode.INVALID_ARGUMENT;
import static dev.varve.error.ErrorCode.TOO_LARGE;
import static dev.varve.records.Aggregation.all;
import static dev.varve.records.Aggregation.where;
import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gte;
import static dev.varve.records.Filter.lt;
import static dev.varve.records.Filter.or;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.records.spi.AggregateResult;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import dev.varve.spi.RecordTenant;
import dev.varve.testing.InMemoryFixture;
import java.math.BigDecimal;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What aggregates read, and what they see while others write. The suite checks their values. */
class AggregatesTest extends InMemoryFixture {
  private static final TableSchema ITEMS =
      schema(
          "items",
          "id int32 key",
          "kind int32",
          "n int64",
          "real float64",
          "index kind n",
          "index n");

  private final Table<Row> items = acme.table("items");

  @BeforeEach
  void aTable() {
    catalog.ensure(ITEMS);
  }

  private void fill(int rows) {
    for (int from = 0; from < rows; from += 1_000) {
      items.putAll(
          IntStream.range(from, from + 1_000)
              .mapToObj(id -> row("id", id, "kind", id % 10, "n", id))
              .toList());
    }
  }

  private String plan(Aggregation asked) {
    AggregateResult result =
        ((RecordTenant) acme).recordAccess().aggregate(new TableRef("items", null), asked);
    return result.plan() + ": " + result.rowsExamined();
  }

  @Test
  void anIndexServesWhereItCan() {
    fill(1_000);

    assertThat(plan(where(eq("kind", 3))))
        .isEqualTo("index by_kind_n (kind =), counting keys: 100");
    assertThat(plan(where(eq("kind", 3)).sum("n")))
        .isEqualTo("index by_kind_n (kind =), index only: 100");
    assertThat(plan(all().min("n").max("n")))
        .isEqualTo("scan of index by_n, counting keys and reading the ends: 1000");
    assertThat(plan(where(lt("n", 50)).groupBy("real"))).isEqualTo("index by_n (n range): 50");
    assertThat(plan(where(eq("real", 1)))).isEqualTo("scan of primary key: 1000");
  }

  @Test
  void aTotalThatWasNotAskedForSaysHowToAsk() {
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> items.aggregate(all().max("n")).sum("n"))
        .hasMessageContaining("Add .sum(\"n\") to the aggregation");
  }

  @Test
  void totalsAreRightOverManySnapshots() {
    fill(66_000);

    assertThat(items.count(gte("n", 1))).isEqualTo(65_999);
    assertThat(items.count(or(lt("n", 60_000), eq("kind", 9)))).isEqualTo(60_600);
    Totals totals = items.aggregate(all().sum("n").max("n").groupBy("kind"));
    assertThat(totals.sum("n")).isEqualTo(BigDecimal.valueOf(66_000L * 65_999 / 2));
    assertThat(totals.groups()).hasSize(10).allMatch(group -> group.count() == 6_600);
    assertThat(totals.groups().get(3).max("n", Long.class)).isEqualTo(65_993);
    assertRefused(TOO_LARGE, () -> acme.fromTransaction(tx -> tx.table("items").count()));
  }

  @Test
  void aSmallAggregateSeesOneInstantWhileRowsMoveInItsIndex() throws Exception {
    fill(3_000);
    AtomicBoolean done = new AtomicBoolean();
    CompletableFuture<Void> transfers =
        CompletableFuture.runAsync(
            () -> {
              for (int i = 0; !done.get(); i++) {
                acme.write(
                    new WriteBatch()
                        .update("items", Update.add("n", 2_000), i % 3_000)
                        .update("items", Update.add("n", -2_000), (7 * i + 1) % 3_000));
              }
            });
    try {
      for (int i = 0; i < 20; i++) {
        Totals totals = items.aggregate(where(gte("n", Long.MIN_VALUE)).sum("n").max("real"));
        assertThat(totals.count()).isEqualTo(3_000);
        assertThat(totals.sum("n")).isEqualTo(BigDecimal.valueOf(3_000 * 2_999 / 2));
      }
    } finally {
      done.set(true);
      transfers.get();
    }
  }

  @Test
  void aTransactionThatCountedConflictsWithANewMatch() {
    try (Transaction transaction = acme.begin()) {
      Table<Row> own = transaction.table("items");
      own.insert(row("id", 1, "kind", 3));
      assertThat(own.count(eq("kind", 3))).isEqualTo(1);

      items.insert(row("id", 2, "kind", 3));

      assertRefused(CONFLICT, transaction::commit);
    }
  }

  @Test
  void doublesAreAddedExactlyAndOneThatIsNotFiniteIsRefused() {
    items.putAll(
        List.of(
            row("id", 1, "real", 1e20), row("id", 2, "real", 0.1), row("id", 3, "real", -1e20)));
    assertThat(items.aggregate(all().sum("real")).sum("real")).isEqualTo("0.1");

    items.put(row("id", 4, "real", Double.NaN));
    assertRefused(INVALID_ARGUMENT, () -> items.aggregate(all().sum("real")))
        .hasMessageContaining("in column real, a row holds NaN");
  }
}
