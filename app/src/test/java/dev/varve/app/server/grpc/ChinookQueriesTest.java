package dev.varve.app.server.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.app.testing.GrpcServer;
import dev.varve.catalog.TableInfo;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Totals;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.testservers.TestCorpus;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.*;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random queries and aggregates on Chinook, through the client, beside SQLite's own answers. */
class ChinookQueriesTest {
  private static final int QUERIES_PER_TABLE = Integer.getInteger("varve.queries", 20);
  private static final Map<Filter.Kind, String> COMPARISONS =
      new EnumMap<>(
          Map.of(
              Filter.Kind.EQ,
              "=",
              Filter.Kind.NE,
              "<>",
              Filter.Kind.LT,
              "<",
              Filter.Kind.LTE,
              "<=",
              Filter.Kind.GT,
              ">",
              Filter.Kind.GTE,
              ">="));

  private final Random random = new Random(Long.getLong("varve.seed", 1));

  /** One condition in both languages. */
  private record Condition(Filter filter, String sql) {}

  private TableSchema schema;
  private List<Map<String, Object>> rows;
  private int answered;
  private int indexed;

  @Test
  void queriesAndAggregatesEqualSqlitesAnswers(@TempDir Path home) throws Exception {
    Path script = TestCorpus.path("chinook/Chinook_Sqlite.sql");
    try (GrpcServer server =
            new GrpcServer(Varve.open("sqlite:" + home.resolve("chinook.db")), home);
        Connection sqlite = DriverManager.getConnection("jdbc:sqlite::memory:");
        Statement sql = sqlite.createStatement()) {

      server.cli(home, "default").ok("catalog", "import", script.toString(), "--with-rows");
      sql.executeUpdate(Files.readString(script));
      Tenant tenant = server.client().tenant("default");
      List<TableInfo> tables = tenant.catalog().list();
      for (TableInfo table : tables) {
        schema = table.schema();
        rows = select(sql, "SELECT * FROM " + table.name());
        for (int i = 0; i < QUERIES_PER_TABLE; i++) {
          compare(tenant.table(table.name()), sql);
          compareAggregate(tenant.table(table.name()), sql);
        }
      }
      assertThat(tables).hasSize(11);
    }
    assertThat(answered).as("queries that found rows").isGreaterThan(11 * QUERIES_PER_TABLE / 2);
    assertThat(indexed).as("queries that used an index").isGreaterThan(QUERIES_PER_TABLE / 2);
  }

  private void compare(Table<Row> table, Statement sql) throws SQLException {
    Condition condition = condition(2);
    int limit = 1 + random.nextInt(60);
    Query query = Query.where(condition.filter).limit(limit).pageSize(1 + random.nextInt(7));
    List<String> order = new ArrayList<>();
    for (String column :
        Stream.generate(() -> column().name()).limit(random.nextInt(3)).distinct().toList()) {
      boolean descending = random.nextBoolean();
      query = descending ? query.orderByDescending(column) : query.orderBy(column);
      order.add(column + (descending ? " DESC" : ""));
    }
    order.addAll(schema.primaryKey());
    String text =
        "SELECT * FROM %s WHERE %s ORDER BY %s LIMIT %d"
            .formatted(schema.name(), condition.sql, String.join(", ", order), limit);

    List<Map<String, Object>> expected = select(sql, text).stream().map(this::typed).toList();
    assertThat(table.query(query).map(Row::toMap).map(this::typed).toList())
        .as(text)
        .isEqualTo(expected);
    answered += expected.isEmpty() ? 0 : 1;
    indexed += table.explain(query.limit(0)).plan().contains("IFK_") ? 1 : 0;
  }

  /** SQLite adds Chinook's prices as doubles, so its sums are taken in whole cents. */
  private void compareAggregate(Table<Row> table, Statement sql) throws SQLException {
    Condition condition = random.nextInt(5) == 0 ? new Condition(Filter.and(), "1") : condition(1);
    List<String> numbers =
        schema.columns().stream()
            .filter(column -> column.type().toString().matches("(int|decimal|float).*"))
            .map(Column::name)
            .toList();
    String summed = numbers.get(random.nextInt(numbers.size()));
    Column compared = column();
    Column grouped = random.nextBoolean() ? column() : null;
    Aggregation asked =
        Aggregation.where(condition.filter).sum(summed).min(compared.name()).max(compared.name());
    String text =
        "SELECT %s AS g, count(*) AS n, sum(CAST(round(100 * %s) AS INTEGER)) AS cents, min(%3$s) AS low, max(%3$s) AS high FROM %4$s WHERE %5$s %6$s"
            .formatted(
                grouped == null ? "NULL" : grouped.name(),
                summed,
                compared.name(),
                schema.name(),
                condition.sql,
                grouped == null ? "" : "GROUP BY 1 ORDER BY 1");

    List<Totals> found =
        grouped == null
            ? List.of(table.aggregate(asked))
            : table.aggregate(asked.groupBy(grouped.name())).groups();

    assertThat(found)
        .as(text)
        .map(
            totals ->
                Arrays.asList(
                    totals.group(),
                    totals.count(),
                    totals.sum(summed) == null ? null : totals.sum(summed).setScale(2),
                    totals.minimums().get(compared.name()),
                    totals.maximums().get(compared.name())))
        .isEqualTo(
            select(sql, text).stream()
                .map(
                    row ->
                        Arrays.asList(
                            convert(grouped, row.get("g")),
                            ((Number) row.get("n")).longValue(),
                            row.get("cents") instanceof Number cents
                                ? BigDecimal.valueOf(cents.longValue(), 2)
                                : null,
                            convert(compared, row.get("low")),
                            convert(compared, row.get("high"))))
                .toList());
  }

  private static Object convert(Column column, Object value) {
    return value == null ? null : column.type().convert(value);
  }

  private Map<String, Object> typed(Map<String, Object> row) {
    Map<String, Object> values = new HashMap<>(row);
    schema
        .columns()
        .forEach(
            column ->
                values.computeIfPresent(
                    column.name(), (name, value) -> column.type().convert(value)));
    return values;
  }

  private Condition condition(int depth) {
    int choice = random.nextInt(depth == 0 ? 7 : 12);
    if (choice >= 7) {
      Condition left = condition(depth - 1);
      Condition right = condition(depth - 1);
      return switch (choice) {
        case 7 -> new Condition(Filter.not(left.filter), "NOT (" + left.sql + ")");
        case 8, 9 ->
            new Condition(
                Filter.and(left.filter, right.filter),
                "(" + left.sql + ") AND (" + right.sql + ")");
        default ->
            new Condition(
                Filter.or(left.filter, right.filter), "(" + left.sql + ") OR (" + right.sql + ")");
      };
    }
    Column column = column();
    String name = column.name();
    Object value = value(name);
    if (choice == 0) {
      return new Condition(Filter.isNull(name), name + " IS NULL");
    } else if (choice == 1) {
      List<Object> values = Arrays.asList(value, value(name), value(name));
      return new Condition(
          Filter.in(name, values),
          name
              + values.stream()
                  .map(ChinookQueriesTest::literal)
                  .collect(Collectors.joining(", ", " IN (", ")")));
    } else if (choice == 2
        && column.type().kind() == ColumnType.Kind.TEXT
        && value instanceof String text) {
      String start = text.substring(0, Math.min(2, text.length()));
      return new Condition(
          Filter.prefix(name, start),
          "substr(%s, 1, %d) = %s".formatted(name, start.length(), literal(start)));
    }
    Filter.Kind kind = List.copyOf(COMPARISONS.keySet()).get(random.nextInt(COMPARISONS.size()));
    return new Condition(
        Filter.compare(kind, name, value),
        name + " " + COMPARISONS.get(kind) + " " + literal(value));
  }

  private Column column() {
    return schema.columns().get(random.nextInt(schema.columns().size()));
  }

  private Object value(String column) {
    return rows.get(random.nextInt(rows.size())).get(column);
  }

  private static String literal(Object value) {
    return value instanceof String text
        ? "'" + text.replace("'", "''") + "'"
        : String.valueOf(value);
  }

  private static List<Map<String, Object>> select(Statement sql, String text) throws SQLException {
    List<Map<String, Object>> found = new ArrayList<>();
    try (ResultSet result = sql.executeQuery(text)) {
      while (result.next()) {
        Map<String, Object> row = new HashMap<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.put(result.getMetaData().getColumnName(i), result.getObject(i));
        }
        found.add(row);
      }
    }
    return found;
  }
}
