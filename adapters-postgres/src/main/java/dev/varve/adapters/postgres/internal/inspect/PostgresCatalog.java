package dev.varve.adapters.postgres.internal.inspect;

import static java.util.Objects.requireNonNull;

import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.ports.spi.sql.SqlTrigger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the rows of {@link CatalogQueries} together into tables. */
final class PostgresCatalog {
  private static final int DESCENDING = 1;
  private static final int NULLS_FIRST = 2;
  private static final Map<String, String> ACTIONS =
      Map.of(
          "a", "NO ACTION", "r", "RESTRICT", "c", "CASCADE", "n", "SET NULL", "d", "SET DEFAULT");

  private final SqlDatabase database;
  private final Object[] scope;
  private final Map<String, Map<Long, List<CatalogRow>>> answers = new HashMap<>();

  /** Covers the tables with these names; given null, all. */
  PostgresCatalog(SqlDatabase database, @Nullable Set<String> names) {
    this.database = database;
    scope =
        new Object[] {names == null, names == null ? new String[0] : names.toArray(String[]::new)};
  }

  List<SqlTable> tables() {
    return database.query(CatalogQueries.TABLES, scope).stream()
        .map(CatalogRow::new)
        .map(this::table)
        .toList();
  }

  private SqlTable table(CatalogRow table) {
    List<CatalogRow> indexed = rowsFor(table, CatalogQueries.INDEXES);
    return new SqlTable(
        table.text(1),
        table.text(2),
        "",
        false,
        rowsFor(table, CatalogQueries.COLUMNS).stream().map(PostgresCatalog::column).toList(),
        indexed.stream()
            .filter(part -> part.flag(4) && part.flag(7))
            .map(part -> part.text(8))
            .toList(),
        byName(indexed).filter(parts -> !parts.get(0).flag(4)).map(PostgresCatalog::index).toList(),
        byName(rowsFor(table, CatalogQueries.FOREIGN_KEYS))
            .map(PostgresCatalog::foreignKey)
            .toList(),
        rowsFor(table, CatalogQueries.CHECKS).stream().map(check -> check.text(1)).toList(),
        rowsFor(table, CatalogQueries.TRIGGERS).stream()
            .map(trigger -> new SqlTrigger(trigger.text(1), trigger.text(2)))
            .toList());
  }

  private static SqlColumn column(CatalogRow c) {
    return new SqlColumn(
        c.text(1),
        c.text(2),
        c.flag(3),
        c.textOrNull(4),
        c.textOrNull(5),
        c.textOrNull(6),
        c.flag(7));
  }

  private static SqlIndex index(List<CatalogRow> parts) {
    CatalogRow index = parts.get(0);
    List<SqlIndex.Term> terms = new ArrayList<>();
    List<String> traits = new ArrayList<>();
    if (!index.text(6).equals("btree")) {
      traits.add("USING " + index.text(6));
    }
    for (CatalogRow part : parts) {
      if (!part.flag(7)) {
        traits.add("INCLUDE " + part.text(9));
        continue;
      }
      String column = part.textOrNull(8);
      boolean descending = (part.number(10) & DESCENDING) != 0;
      terms.add(
          new SqlIndex.Term(
              column, column == null ? part.text(9) : null, descending, part.textOrNull(11)));
      if (descending != ((part.number(10) & NULLS_FIRST) != 0)) {
        traits.add(part.text(9) + (descending ? " NULLS LAST" : " NULLS FIRST"));
      }
      if (part.textOrNull(12) != null) {
        traits.add(part.text(9) + " " + part.text(12));
      }
    }
    if (index.flag(13)) {
      traits.add("NULLS NOT DISTINCT");
    }
    return new SqlIndex(
        index.text(1), index.text(2), index.flag(3), terms, index.textOrNull(5), traits);
  }

  private static SqlForeignKey foreignKey(List<CatalogRow> parts) {
    CatalogRow key = parts.get(0);
    return new SqlForeignKey(
        parts.stream().map(part -> part.text(2)).toList(),
        key.text(3),
        parts.stream().map(part -> part.text(4)).toList(),
        requireNonNull(ACTIONS.get(key.text(5))),
        requireNonNull(ACTIONS.get(key.text(6))),
        key.flag(7));
  }

  private List<CatalogRow> rowsFor(CatalogRow table, String query) {
    return answers.computeIfAbsent(query, this::byTable).getOrDefault(table.number(0), List.of());
  }

  private Map<Long, List<CatalogRow>> byTable(String query) {
    return database.query(query, scope).stream()
        .map(CatalogRow::new)
        .collect(Collectors.groupingBy(l -> l.number(0)));
  }

  private static Stream<List<CatalogRow>> byName(List<CatalogRow> lines) {
    Map<String, List<CatalogRow>> groups = new TreeMap<>();
    lines.forEach(row -> groups.computeIfAbsent(row.text(1), name -> new ArrayList<>()).add(row));
    return groups.values().stream();
  }

  private record CatalogRow(List<@Nullable Object> values) {
    @Nullable String textOrNull(int column) {
      return (String) values.get(column);
    }

    String text(int column) {
      return requireNonNull(textOrNull(column));
    }

    long number(int column) {
      return (Long) requireNonNull(values.get(column));
    }

    boolean flag(int column) {
      return (Boolean) requireNonNull(values.get(column));
    }
  }
}
