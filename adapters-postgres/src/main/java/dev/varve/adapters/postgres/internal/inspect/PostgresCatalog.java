package dev.varve.adapters.postgres.internal.inspect;

import static java.util.Objects.requireNonNull;

import dev.varve.adapters.postgres.internal.inspect.CatalogQueries.Section;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIdentity;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlPolicy;
import dev.varve.ports.spi.sql.SqlRowSecurity;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.ports.spi.sql.SqlTrigger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Puts the rows of {@link CatalogQueries} together into tables. */
final class PostgresCatalog {
  private static final int DESCENDING = 1;
  private static final int NULLS_FIRST = 2;
  private static final Map<String, String> ACTIONS =
      Map.of(
          "a", "NO ACTION", "r", "RESTRICT", "c", "CASCADE", "n", "SET NULL", "d", "SET DEFAULT");

  private static final Map<String, String> COMMANDS =
      Map.of("*", "ALL", "r", "SELECT", "a", "INSERT", "w", "UPDATE", "d", "DELETE");

  private final List<CatalogRow> tables = new ArrayList<>();
  private final Map<List<String>, List<CatalogRow>> bySectionAndTable = new HashMap<>();

  /** Takes the next row of the query. */
  void add(List<@Nullable Object> values) {
    CatalogRow row = new CatalogRow(values);
    if (row.section().equals(Section.TABLE.name())) {
      tables.add(row);
    } else {
      bySectionAndTable
          .computeIfAbsent(List.of(row.section(), row.tableId()), first -> new ArrayList<>())
          .add(row);
    }
  }

  /** Whether the rows so far are of a table that {@link CatalogQueries#RARE} says more about. */
  boolean lacksRareParts() {
    return tables.stream().anyMatch(table -> table.flag(6));
  }

  List<SqlTable> tables() {
    return tables.stream().map(this::table).toList();
  }

  private SqlTable table(CatalogRow table) {
    List<CatalogRow> indexed = rowsFor(table, Section.INDEX);
    return new SqlTable(
        table.text(1),
        table.text(2),
        "",
        false,
        rowsFor(table, Section.COLUMN).stream().map(PostgresCatalog::column).toList(),
        indexed.stream()
            .filter(part -> part.flag(4) && part.flag(7))
            .map(part -> part.text(8))
            .toList(),
        byName(indexed).filter(parts -> !parts.get(0).flag(4)).map(PostgresCatalog::index).toList(),
        byName(rowsFor(table, Section.CONSTRAINT))
            .filter(rows -> isForeignKey(rows.get(0)))
            .map(PostgresCatalog::foreignKey)
            .toList(),
        checks(table),
        rowsFor(table, Section.TRIGGER).stream()
            .map(trigger -> new SqlTrigger(trigger.text(1), trigger.text(2)))
            .toList(),
        new SqlRowSecurity(
            table.flag(4),
            table.flag(5),
            byName(rowsFor(table, Section.POLICY)).map(PostgresCatalog::policy).toList()),
        new SqlIdentity(Long.parseLong(table.tableId()), table.number(3), parts(table)));
  }

  private static boolean isForeignKey(CatalogRow constraint) {
    return constraint.text(8).equals("f");
  }

  private List<String> checks(CatalogRow table) {
    return Stream.concat(
            rowsFor(table, Section.CONSTRAINT).stream()
                .filter(row -> !isForeignKey(row))
                .map(row -> row.text(11)),
            rowsFor(table, Section.COLUMN).stream()
                .flatMap(column -> Stream.ofNullable(column.textOrNull(10))))
        .sorted()
        .toList();
  }

  private List<SqlPart> parts(CatalogRow table) {
    List<SqlPart> parts = new ArrayList<>();
    for (CatalogRow column : rowsFor(table, Section.COLUMN)) {
      parts.add(
          new SqlPart(
              SqlPart.Kind.COLUMN,
              column.number(8),
              column.text(1),
              0,
              true,
              Objects.requireNonNullElse(column.textOrNull(9), "")));
    }
    for (CatalogRow trigger : rowsFor(table, Section.TRIGGER)) {
      parts.add(
          new SqlPart(
              SqlPart.Kind.TRIGGER, trigger.number(3), trigger.text(1), 0, trigger.flag(4), ""));
    }
    for (CatalogRow partition : rowsFor(table, Section.PARTITION)) {
      parts.add(
          new SqlPart(
              SqlPart.Kind.PARTITION,
              partition.number(2),
              partition.text(1),
              partition.number(3),
              true,
              ""));
    }
    byName(rowsFor(table, Section.INDEX))
        .map(rows -> rows.get(0))
        .forEach(
            index ->
                parts.add(
                    new SqlPart(
                        SqlPart.Kind.INDEX,
                        index.number(14),
                        index.text(1),
                        index.number(15),
                        true,
                        "")));
    byName(rowsFor(table, Section.CONSTRAINT))
        .map(rows -> rows.get(0))
        .filter(row -> !row.text(8).equals("x"))
        .forEach(
            row ->
                parts.add(
                    new SqlPart(
                        isForeignKey(row) ? SqlPart.Kind.FOREIGN_KEY : SqlPart.Kind.CHECK,
                        row.number(9),
                        row.text(1),
                        0,
                        row.flag(10),
                        row.text(11))));
    return parts;
  }

  private static SqlPolicy policy(List<CatalogRow> roles) {
    CatalogRow policy = roles.get(0);
    return new SqlPolicy(
        policy.text(1),
        requireNonNull(COMMANDS.get(policy.text(2))),
        policy.flag(3),
        roles.stream().map(role -> role.text(4)).sorted().toList(),
        policy.textOrNull(5),
        policy.textOrNull(6));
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

  private List<CatalogRow> rowsFor(CatalogRow table, Section section) {
    return bySectionAndTable.getOrDefault(List.of(section.name(), table.tableId()), List.of());
  }

  private static Stream<List<CatalogRow>> byName(List<CatalogRow> lines) {
    Map<String, List<CatalogRow>> groups = new TreeMap<>();
    lines.forEach(row -> groups.computeIfAbsent(row.text(1), name -> new ArrayList<>()).add(row));
    return groups.values().stream();
  }

  /** A row of the query. The values of its section are numbered from 1. */
  private record CatalogRow(List<@Nullable Object> values) {
    String section() {
      return String.valueOf(values.get(0));
    }

    String tableId() {
      return String.valueOf(values.get(1));
    }

    @Nullable String textOrNull(int value) {
      return (String) values.get(value + 2);
    }

    String text(int value) {
      return requireNonNull(textOrNull(value));
    }

    long number(int value) {
      return Long.parseLong(text(value));
    }

    boolean flag(int value) {
      return "true".equals(textOrNull(value));
    }
  }
}
