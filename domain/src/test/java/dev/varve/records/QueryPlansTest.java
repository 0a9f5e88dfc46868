package dev.varve.records;

import static dev.varve.records.Filter.and;
import static dev.varve.records.Filter.eq;
import static dev.varve.records.Filter.gt;
import static dev.varve.records.Filter.gte;
import static dev.varve.records.Filter.in;
import static dev.varve.records.Filter.isNull;
import static dev.varve.records.Filter.lt;
import static dev.varve.records.Filter.not;
import static dev.varve.records.Filter.or;
import static dev.varve.records.Filter.prefix;
import static dev.varve.records.Query.where;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.paging.Page;
import dev.varve.schema.Index;
import dev.varve.testing.InMemoryFixture;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QueryPlansTest extends InMemoryFixture {
  private final Table<Row> table = acme.table("t");

  private void fill(int rows, String padding) {
    catalog.ensure(
        schema(
            "t",
            "id int32 key",
            "kind int32",
            "made int32",
            "rank int32",
            "note text",
            "index kind made",
            "index made"));
    int batch = Math.min(10_000, 3_000_000 / (padding.length() + 100));
    for (int from = 0; from < rows; from += batch) {
      table.putAll(
          IntStream.range(from, Math.min(rows, from + batch))
              .mapToObj(
                  i ->
                      row(
                          "id",
                          i,
                          "kind",
                          i % 10,
                          "made",
                          i / 2,
                          "rank",
                          -i,
                          "note",
                          padding + (rows - i + 1_000_000)))
              .toList());
    }
  }

  private void assertPlan(Query query, String plan, int examined, int returned) {
    Explanation explained = table.explain(query);
    assertThat(List.of(explained.plan(), explained.rowsExamined(), explained.rowsReturned()))
        .as(query.toString())
        .containsExactly(plan, (long) examined, (long) returned);
  }

  @Test
  void thePlannerReadsOnlyWhatItMust() {
    fill(1_000, "");

    assertPlan(where(eq("id", 7)), "primary key (id =)", 1, 1);
    assertPlan(
        where(and(gte("id", 10), lt("id", 20), eq("rank", -11))), "primary key (id range)", 10, 1);
    assertPlan(
        where(and(eq("kind", 3), lt("made", 50))).orderBy("made"),
        "index by_kind_made (kind =, made range)",
        10,
        10);
    assertPlan(
        where(eq("kind", 3)).orderByDescending("made").limit(5),
        "index by_kind_made (kind =), descending",
        5,
        5);
    assertPlan(
        where(in("kind", List.of(1, 2))).orderBy("made").limit(5),
        "index by_kind_made (kind =) 2 times",
        5,
        5);
    assertPlan(
        where(or(eq("made", 4), lt("id", 9))),
        "union of index by_made (made =) and primary key (id range)",
        10,
        10);
    assertPlan(where(gt("made", 489)), "index by_made (made range), then sort", 20, 20);
    assertPlan(
        where(in("id", List.of(5, 500, 5_000))), "primary key (id =) 3 times, then sort", 2, 2);
    assertPlan(Query.all().orderBy("rank").limit(1), "scan of primary key, then sort", 1_000, 1);
    assertPlan(where(and(eq("kind", 1), eq("kind", 2))), "nothing to read: no row can match", 0, 0);
  }

  @Test
  void aRareFilterReturnsACursorInsteadOfReadingOn() {
    fill(12_000, "");
    Query rare = where(eq("rank", -11_999));

    assertThat(table.page(rare).items()).isEmpty();
    assertThat(table.query(rare).map(row -> row.get("id"))).containsExactly(11_999);
    assertPlan(where(gt("made", 5)).limit(3), "scan of primary key", 15, 3);
  }

  @Test
  void aHundredThousandRowsAreSortedAndOneMoreNamesTheIndex() {
    catalog.ensure(schema("t", "id int32 key", "rank int32"));
    for (int from = 0; from <= 100_000; from += 10_000) {
      table.putAll(
          IntStream.range(from, Math.min(100_001, from + 10_000))
              .mapToObj(i -> row("id", i, "rank", -i))
              .toList());
    }

    Explanation sorted = table.explain(where(gt("id", 0)).orderBy("rank"));
    assertThat(sorted.rowsReturned()).isEqualTo(100_000);
    assertThat(sorted.rowsExamined())
        .as("once to sort, once to return")
        .isLessThanOrEqualTo(200_000);
    assertRefused(ErrorCode.TOO_LARGE, () -> table.page(Query.all().orderBy("rank")))
        .hasMessageContaining("Add an index on (rank)");
  }

  @Test
  void sortKeysThatOutgrowTheMemoryAreSortedInSeveralRuns() {
    fill(60, "x".repeat(500_000));

    assertThat(table.query(Query.all().orderBy("note")).map(row -> row.get("id")))
        .containsExactlyElementsOf(IntStream.range(0, 60).mapToObj(i -> 59 - i).toList());
  }

  @Test
  void aCursorWorksOnAnotherServerAndUnderAnotherPlan() {
    fill(6, "");
    Query query = Query.all().orderBy("rank").pageSize(2);
    Page<Row> first = table.page(query);
    Page<Row> second = open(store, 2).tenant("acme").table("t").page(query.after(first.cursor()));
    catalog.ensure(
        catalog.describe("t").schema().toBuilder().index(Index.of("by_rank", "rank")).build());
    Page<Row> third = table.page(query.after(second.cursor()));

    assertThat(
            Stream.of(first, second, third)
                .flatMap(page -> page.items().stream())
                .map(row -> row.get("id")))
        .containsExactly(5, 4, 3, 2, 1, 0);
    assertThat(third.cursor()).isNull();
  }

  @Test
  void aCursorIsBoundToItsQuery() {
    fill(6, "");
    String cursor = table.page(where(gt("id", 0)).pageSize(1)).cursor();

    for (Query other :
        List.of(where(gt("id", 1)), where(gt("id", 0)).orderBy("rank"), Query.all())) {
      assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.page(other.after(cursor)));
    }
    assertRefused(
        ErrorCode.INVALID_ARGUMENT,
        () -> table.page(where(gt("id", 0)).after(cursor.substring(1))));
  }

  @Test
  void aConstantLongerThanAnyKeyStillCompares() {
    catalog.ensure(schema("t", "id text(3) key"));
    table.putAll(List.of(row("id", "a"), row("id", "b")));
    String constant = "a".repeat(20_000);

    assertThat(table.query(where(eq("id", constant)))).isEmpty();
    assertThat(table.query(where(lt("id", constant)))).containsExactly(row("id", "a"));
    assertThat(table.query(where(gte("id", constant)).orderByDescending("id")))
        .containsExactly(row("id", "b"));
  }

  @Test
  void theJsonFormMeansTheSame() {
    assertThat(
            Query.parse(
                """
        {"where": {"and": [{"in": ["a", [1, null]]}, {"not": {"is_null": "b"}}, {"prefix": ["c", "x"]}]},
         "order_by": [{"column": "a", "desc": true}], "limit": 5, "page_size": 2}"""))
        .hasToString(
            where(and(in("a", Arrays.asList(1, null)), not(isNull("b")), prefix("c", "x")))
                .orderByDescending("a")
                .limit(5)
                .toString());
  }

  @Test
  void aBadQueryIsRefusedWithItsFault() {
    fill(1, "");

    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.page(where(eq("nope", 1))))
        .hasMessageContaining("\"nope\"");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.page(Query.all().orderBy("nope")))
        .hasMessageContaining("\"nope\"");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.page(where(eq("kind", "web"))))
        .hasMessageContaining("column kind");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> table.page(where(prefix("kind", "1"))))
        .hasMessageContaining("prefix");
    assertRefused(
            ErrorCode.INVALID_ARGUMENT, () -> Query.parse("{\"where\": {\"like\": [\"a\", 1]}}"))
        .hasMessageContaining("\"like\"");
    assertRefused(ErrorCode.INVALID_ARGUMENT, () -> Query.parse("{\"where\": {\"eq\": [\"a\"]}}"))
        .hasMessageContaining("a column and a value");
    assertThat(Query.parse(nested(63)).filter().kind()).isEqualTo(Filter.Kind.AND);
    assertRefused(ErrorCode.TOO_LARGE, () -> Query.parse(nested(64))).hasMessageContaining("64");
  }

  private static String nested(int levels) {
    return "{\"where\":"
        + "{\"and\":[".repeat(levels)
        + "{\"in\":[\"a\",[1]]}"
        + "]}".repeat(levels)
        + "}";
  }
}
