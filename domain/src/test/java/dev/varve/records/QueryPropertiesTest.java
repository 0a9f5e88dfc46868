package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.paging.Page;
import dev.varve.testing.InMemoryFixture;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class QueryPropertiesTest {
  private static final class ModelledTable extends InMemoryFixture {
    final Map<List<Object>, Row> model = new HashMap<>();
    final RandomQueries random;
    final Tenant tenant = acme;

    ModelledTable(long seed) {
      random = new RandomQueries(seed);
      catalog.ensure(random.table());
      change(acme.table("t"), 50);
    }

    void change(Table<Row> table, int count) {
      for (int i = 0; i < count; i++) {
        Row row = random.row();
        List<Object> key = List.of(row.get("part"), row.get("id"));
        if (i % 5 == 4) {
          assertThat(table.delete(key.toArray())).isEqualTo(model.remove(key) != null);
        } else {
          table.put(row);
          model.put(key, row);
        }
      }
    }

    List<Row> expected(Query query) {
      return NaiveQuery.run(model.values(), RandomQueries.KEY, query);
    }
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void anyQueryUnderAnyPlanAndPageSizeEqualsANaiveScan(@ForAll long seed) {
    ModelledTable modelledTable = new ModelledTable(seed);
    Table<Row> table = modelledTable.tenant.table("t");
    for (int i = 0; i < 40; i++) {
      Query query = modelledTable.random.query();
      for (int size : List.of(1, 3, 100)) {
        assertThat(table.query(query.pageSize(size)).toList())
            .as(() -> query + " by " + table.explain(query).plan() + " in pages of " + size)
            .isEqualTo(modelledTable.expected(query));
      }
    }
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void aTransactionSeesItsOwnWritesInAnyQueryAndCommitsWhenNothingElseChanged(@ForAll long seed) {
    ModelledTable modelledTable = new ModelledTable(seed);
    try (Transaction transaction = modelledTable.tenant.begin()) {
      Table<Row> table = transaction.table("t");
      for (int i = 0; i < 10; i++) {
        modelledTable.change(table, 5);
        Query query =
            modelledTable.random.query().pageSize(modelledTable.random.pick(List.of(1, 3, 100)));
        assertThat(table.query(query).toList())
            .as(query.toString())
            .isEqualTo(modelledTable.expected(query));
      }
      transaction.commit();
    }
    assertThat(modelledTable.tenant.table("t").query(Query.all()).toList())
        .isEqualTo(modelledTable.expected(Query.all()));
  }

  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void aCommitConflictsExactlyWhenAQueryWouldNowGiveOtherRows(@ForAll long seed) {
    ModelledTable modelledTable = new ModelledTable(seed);
    Query query =
        modelledTable
            .random
            .query()
            .limit(Long.MAX_VALUE)
            .pageSize(modelledTable.random.pick(List.of(2, 100)));
    try (Transaction transaction = modelledTable.tenant.begin()) {
      List<Row> seen = transaction.table("t").query(query).toList();
      modelledTable.change(modelledTable.tenant.table("t"), 1);
      if (modelledTable.expected(query).equals(seen)) {
        assertThat(transaction.commit().written()).isZero();
      } else {
        InMemoryFixture.assertRefused(ErrorCode.CONFLICT, transaction::commit);
      }
    }
  }

  @Property(tries = 150, seed = "4", shrinking = ShrinkingMode.OFF)
  void pagingAmidWritesNeitherSkipsNorRepeatsARowThatStoodStill(@ForAll long seed) {
    ModelledTable modelledTable = new ModelledTable(seed);
    Table<Row> table = modelledTable.tenant.table("t");
    Query query = modelledTable.random.query().limit(Long.MAX_VALUE).pageSize(2);
    List<Row> still = new ArrayList<>(modelledTable.expected(query));
    List<Row> seen = new ArrayList<>();
    String cursor = null;
    do {
      Page<Row> page = table.page(query.after(cursor));
      seen.addAll(page.items());
      cursor = page.cursor();
      modelledTable.change(table, 1);
      still.retainAll(modelledTable.model.values());
    } while (cursor != null);
    seen.retainAll(still);
    assertThat(seen).isEqualTo(still);
  }
}
