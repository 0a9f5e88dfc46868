package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.error.ErrorCode;
import dev.varve.paging.Page;
import dev.varve.testing.Fixture;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

class QueryPropertiesTest {
  private static final class World extends Fixture {
    final Map<List<Object>, Row> model = new HashMap<>();
    final RandomQueries random;
    final Tenant tenant = acme;

    World(long seed) {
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
    World world = new World(seed);
    Table<Row> table = world.tenant.table("t");
    for (int i = 0; i < 40; i++) {
      Query query = world.random.query();
      for (int size : List.of(1, 3, 100)) {
        assertThat(table.query(query.pageSize(size)).toList())
            .as(() -> query + " by " + table.explain(query).plan() + " in pages of " + size)
            .isEqualTo(world.expected(query));
      }
    }
  }

  @Property(tries = 60, seed = "2", shrinking = ShrinkingMode.OFF)
  void aTransactionSeesItsOwnWritesInAnyQueryAndCommitsWhenNothingElseChanged(@ForAll long seed) {
    World world = new World(seed);
    try (Transaction transaction = world.tenant.begin()) {
      Table<Row> table = transaction.table("t");
      for (int i = 0; i < 10; i++) {
        world.change(table, 5);
        Query query = world.random.query().pageSize(world.random.pick(List.of(1, 3, 100)));
        assertThat(table.query(query).toList())
            .as(query.toString())
            .isEqualTo(world.expected(query));
      }
      transaction.commit();
    }
    assertThat(world.tenant.table("t").query(Query.all()).toList())
        .isEqualTo(world.expected(Query.all()));
  }

  @Property(tries = 150, seed = "3", shrinking = ShrinkingMode.OFF)
  void aCommitConflictsExactlyWhenAQueryWouldNowGiveOtherRows(@ForAll long seed) {
    World world = new World(seed);
    Query query =
        world.random.query().limit(Long.MAX_VALUE).pageSize(world.random.pick(List.of(2, 100)));
    try (Transaction transaction = world.tenant.begin()) {
      List<Row> seen = transaction.table("t").query(query).toList();
      world.change(world.tenant.table("t"), 1);
      if (world.expected(query).equals(seen)) {
        assertThat(transaction.commit().written()).isZero();
      } else {
        Fixture.assertRefused(ErrorCode.CONFLICT, transaction::commit);
      }
    }
  }

  @Property(tries = 150, seed = "4", shrinking = ShrinkingMode.OFF)
  void pagingAmidWritesNeitherSkipsNorRepeatsARowThatStoodStill(@ForAll long seed) {
    World world = new World(seed);
    Table<Row> table = world.tenant.table("t");
    Query query = world.random.query().limit(Long.MAX_VALUE).pageSize(2);
    List<Row> still = new ArrayList<>(world.expected(query));
    List<Row> seen = new ArrayList<>();
    String cursor = null;
    do {
      Page<Row> page = table.page(query.after(cursor));
      seen.addAll(page.items());
      cursor = page.cursor();
      world.change(table, 1);
      still.retainAll(world.model.values());
    } while (cursor != null);
    seen.retainAll(still);
    assertThat(seen).isEqualTo(still);
  }
}
