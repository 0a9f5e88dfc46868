package dev.varve.conformance.internal.product;

import dev.varve.conformance.internal.product.ScriptSchemas.Variant;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/** Generates queries with random filters, orders, limits and page sizes. */
public final class QueryCalls {
  private static final List<String> INDEXED =
      List.of("a_int64", "a_decimal", "a_float64", "a_timestamp", "a_text");

  private QueryCalls() {}

  static Arbitrary<ApiCall> any() {
    return TenantTable.any().flatMap(QueryCalls::on);
  }

  /**
   * Scripts that fill one table and then run many queries on it. In other scripts a table has few
   * rows.
   */
  public static Arbitrary<List<ApiCall>> scripts() {
    return Arbitraries.of(TenantTable.THINGS, TenantTable.PAIRS)
        .flatMap(
            table ->
                Combinators.combine(
                        EdgeCaseValues.row(table.table())
                            .map(row -> RecordCalls.put(table, List.of(row)))
                            .list()
                            .ofMaxSize(20)
                            .withSizeDistribution(RandomDistribution.uniform()),
                        Arbitraries.of(Variant.class)
                            .map(to -> CatalogCalls.ensure(table, to, true, false)),
                        on(table)
                            .list()
                            .ofMaxSize(20)
                            .withSizeDistribution(RandomDistribution.uniform()))
                    .as(
                        (puts, change, queries) ->
                            Stream.of(puts, List.of(change), queries)
                                .flatMap(List::stream)
                                .toList()));
  }

  private static Arbitrary<ApiCall> on(TenantTable table) {
    return queries(table).map(query -> query(table, query));
  }

  static ApiCall query(TenantTable table, Query query) {
    return ApiCall.of(
        "query",
        varve -> {
          Table<Row> rows = table.rows(varve);
          return List.of(
              rows.explain(query),
              PageWalker.all(rows.page(query), cursor -> rows.page(query.after(cursor))));
        },
        table,
        query);
  }

  static Arbitrary<Query> queries(TenantTable table) {
    Arbitrary<Column> columns = columns(ScriptSchemas.of(table.table(), Variant.FIRST));
    Arbitrary<Query> selections =
        Arbitraries.frequencyOf(
            Tuple.of(1, Arbitraries.just(Query.all())),
            Tuple.of(4, filters(columns).map(Query::where)));
    return Combinators.combine(
            selections,
            columns.map(Column::name).list().uniqueElements().ofMaxSize(2),
            Arbitraries.of(false, true).list().ofSize(2),
            Arbitraries.of(Long.MAX_VALUE, 1L, 3L),
            PageWalker.sizes())
        .as(
            (selection, order, descending, limit, pageSize) -> {
              Query query = selection.limit(limit).pageSize(pageSize);
              for (int i = 0; i < order.size(); i++) {
                query =
                    descending.get(i)
                        ? query.orderByDescending(order.get(i))
                        : query.orderBy(order.get(i));
              }
              return query;
            });
  }

  /** Mostly the columns that a key or an index can serve. */
  private static Arbitrary<Column> columns(TableSchema schema) {
    List<Column> served =
        schema.columns().stream()
            .filter(c -> INDEXED.contains(c.name()) || schema.primaryKey().contains(c.name()))
            .toList();
    return Arbitraries.frequencyOf(
        Tuple.of(3, Arbitraries.of(served)), Tuple.of(1, Arbitraries.of(schema.columns())));
  }

  private static Arbitrary<Filter> filters(Arbitrary<Column> columns) {
    return Arbitraries.recursive(
        () -> columns.flatMap(QueryCalls::test),
        inner -> {
          Arbitrary<List<Filter>> two = inner.list().ofSize(2);
          return Arbitraries.oneOf(
              two.map(Filter::and), two.map(Filter::or), inner.map(Filter::not));
        },
        0,
        2);
  }

  private static Arbitrary<Filter> test(Column column) {
    String name = column.name();
    Arbitrary<Object> values = EdgeCaseValues.of(column.type());
    List<Filter.Kind> kinds =
        new ArrayList<>(
            List.of(
                Filter.Kind.EQ,
                Filter.Kind.NE,
                Filter.Kind.LT,
                Filter.Kind.LTE,
                Filter.Kind.GT,
                Filter.Kind.GTE));
    if (List.of(ColumnType.TEXT, ColumnType.BYTES).contains(column.type())) {
      kinds.add(Filter.Kind.PREFIX);
    }
    return Arbitraries.frequencyOf(
        Tuple.of(
            6,
            Combinators.combine(Arbitraries.of(kinds), values)
                .as((kind, value) -> Filter.compare(kind, name, value))),
        Tuple.of(1, values.list().ofMaxSize(3).map(some -> Filter.in(name, some))),
        Tuple.of(1, Arbitraries.just(Filter.isNull(name))));
  }
}
