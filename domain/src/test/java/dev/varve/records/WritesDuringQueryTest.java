package dev.varve.records;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testing.InMemoryFixture;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries in one transaction overlap each other and its writes. A sorted map is the model. */
class WritesDuringQueryTest extends InMemoryFixture {
  private record RunningQuery(Iterator<Row> actual, List<Row> seen, List<Row> expected) {}

  private final Map<Integer, Row> model = new TreeMap<>();

  private void writeAtRandom(Random random, Table<Row> table) {
    int id = random.nextInt(30);
    if (random.nextInt(4) == 0) {
      table.delete(id);
      model.remove(id);
    } else {
      // Distinct values, so that the order needs no tie-break.
      model.put(id, row("id", id, "n", 100 * random.nextInt(10) + id));
      table.put(model.get(id));
    }
  }

  private RunningQuery start(Table<Row> table, int pageSize) {
    Query query = Query.where(Filter.lt("n", 800)).orderBy("n").pageSize(pageSize);
    List<Row> expected =
        model.values().stream()
            .filter(row -> row.get("n", Integer.class) < 800)
            .sorted(Comparator.comparing(row -> row.get("n", Integer.class)))
            .toList();
    return new RunningQuery(table.query(query).iterator(), new ArrayList<>(), expected);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
  void aQuerySeesTheWritesFromBeforeItBeganAndNoLaterOnes(long seed) {
    Random random = new Random(seed);
    catalog.ensure(schema("t", "id int32 key", "n int32", "index n"));
    for (int i = 0; i < 25; i++) {
      writeAtRandom(random, acme.table("t"));
    }
    Transaction transaction = acme.begin();
    Table<Row> table = transaction.table("t");
    List<RunningQuery> queries = new ArrayList<>();

    for (int step = 0; step < 200; step++) {
      if (step % 20 == 0) {
        queries.add(start(table, 1 + random.nextInt(4)));
      }
      writeAtRandom(random, table);
      RunningQuery query = queries.get(random.nextInt(queries.size()));
      if (query.actual().hasNext()) {
        query.seen().add(query.actual().next());
      }
    }

    for (RunningQuery query : queries) {
      query.actual().forEachRemaining(query.seen()::add);
      assertThat(query.seen()).isEqualTo(query.expected());
    }
    transaction.commit();
    assertThat(acme.table("t").query(Query.all())).containsExactlyElementsOf(model.values());
  }
}
