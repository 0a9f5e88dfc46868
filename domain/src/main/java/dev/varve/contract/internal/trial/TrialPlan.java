package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Decides whether a file needs a trial, which tables get marked rows, and around which statements
 * the rows are read. A table that none of the file's code can reach keeps its rows, so it gets
 * none.
 */
public final class TrialPlan {
  /** The database as the file finds it. Names are in lower case and have no schema. */
  public interface Schema {
    List<SqlTable> all();

    List<SqlTable> named(String name);

    List<SqlTable> childrenOf(SqlTable parent);

    Optional<SqlTable> parentOf(SqlForeignKey key);

    /** The code of the functions with this name, or what the view of this name uses. */
    List<String> definitions(String name);
  }

  private final Schema schema;
  private final Dialect dialect;
  private final List<SqlStatement> statements;
  private final Map<String, List<String>> definedInFile = new HashMap<>();
  private final List<ReachedCode> code;

  public TrialPlan(List<SqlStatement> statements, Schema schema, Dialect dialect) {
    this.statements = statements;
    this.schema = schema;
    this.dialect = dialect;
    statements.forEach(this::noteDefinition);
    code =
        statements.stream()
            .map(statement -> ReachedCode.of(statement, dialect, this::bodies))
            .toList();
  }

  private void noteDefinition(SqlStatement statement) {
    SqlTokens head = statement.head();
    int routine = Math.max(head.slice(0, 4).find("FUNCTION"), head.slice(0, 4).find("PROCEDURE"));
    int name = -1;
    if (head.startsWith("PREPARE")) {
      name = 1;
    } else if (head.startsWith("CREATE") && routine > 0) {
      name = routine + 1;
    } else if (head.startsWith("CREATE") && head.slice(0, 4).find("TRIGGER") > 0) {
      head = statement.opening();
      name = head.find("ON") + 1;
    }
    if (name > 0) {
      definedInFile
          .computeIfAbsent(
              SqlToken.fold(head.get(head.lastOfName(name)).value()), first -> new ArrayList<>())
          .add(statement.sql());
    }
  }

  private List<String> bodies(String name) {
    List<String> bodies = new ArrayList<>(definedInFile.getOrDefault(name, List.of()));
    bodies.addAll(schema.definitions(name));
    schema
        .named(name)
        .forEach(table -> table.triggers().forEach(trigger -> bodies.add(trigger.definition())));
    return bodies;
  }

  List<ReachedCode> code() {
    return code;
  }

  /** Whether rows can show anything that the engine's catalog does not. */
  public boolean isNeeded() {
    boolean removes =
        code.stream()
            .anyMatch(
                each -> each.has("DROP", "TABLE") || dropsColumn(each) || each.has("RENAME", "TO"));
    return code.stream()
        .anyMatch(
            each -> mayLoseRows(each) || (removes && each.copies()) || addsComputedColumn(each));
  }

  private static boolean dropsColumn(ReachedCode each) {
    SqlTokens tokens = each.tokens();
    return each.has("ALTER", "TABLE")
        && IntStream.range(0, tokens.size())
            .anyMatch(
                i ->
                    tokens.hasAt(i, "DROP")
                        && Stream.of("CONSTRAINT", "DEFAULT", "NOT", "INDEX")
                            .noneMatch(tokens.get(i + 1)::is));
  }

  /** SQLite refuses some new columns only if the table has a row. */
  private boolean addsComputedColumn(ReachedCode each) {
    return dialect == Dialect.SQLITE
        && each.has("ALTER", "TABLE")
        && (each.has("DEFAULT") || each.has("AS"));
  }

  /** Whether a statement may delete or overwrite rows without saying which. */
  boolean mayLoseRows(ReachedCode each) {
    return each.isDynamic()
        || each.replaces()
        || (each.has("DROP")
            && each.statement().first().is("DO")
            && each.has("SELECT")
            && (each.has("DROP", "TABLE") || dropsColumn(each)))
        || (dialect == Dialect.SQLITE && each.has("DROP", "TABLE"))
        || each.writes().stream().anyMatch(this::isSweeping);
  }

  private boolean isSweeping(RowWrite write) {
    Set<String> columns = new HashSet<>();
    schema
        .named(write.target())
        .forEach(
            table -> table.columns().forEach(column -> columns.add(SqlToken.fold(column.name()))));
    return write.deletes()
        ? !write.conditional()
        : write.assignments().keySet().stream()
            .anyMatch(
                column ->
                    (columns.isEmpty() || columns.contains(column))
                        && write.overwrites(column, columns));
  }

  /** The tables that the code names, those that its deletions cascade to, and all their parents. */
  List<SqlTable> tables() {
    Map<String, SqlTable> tables = new LinkedHashMap<>();
    Deque<SqlTable> next =
        new ArrayDeque<>(code.stream().anyMatch(ReachedCode::isDynamic) ? schema.all() : List.of());
    names().forEach(name -> next.addAll(schema.named(name)));
    next.addAll(childrenOfSetupTables());
    Set<String> cascaded = new HashSet<>();
    boolean deletes =
        code.stream()
            .anyMatch(
                each -> dialect == Dialect.SQLITE || each.has("DELETE") || each.has("TRUNCATE"));
    while (!next.isEmpty()) {
      SqlTable parent = next.remove();
      tables.put(parent.name(), parent);
      if (deletes && cascaded.add(parent.name())) {
        for (SqlTable child : schema.childrenOf(parent)) {
          boolean follows =
              child.foreignKeys().stream()
                  .anyMatch(
                      key ->
                          SqlToken.sameName(key.parent(), parent.name())
                              && key.onDelete().equals("CASCADE"));
          if (follows) {
            next.add(child);
          } else if (dialect == Dialect.SQLITE
              || child.foreignKeys().stream()
                  .anyMatch(
                      key ->
                          SqlToken.sameName(key.parent(), parent.name())
                              && key.onDelete().startsWith("SET"))) {
            tables.put(child.name(), child);
          }
        }
      }
    }
    List<SqlTable> all = new ArrayList<>(tables.values());
    for (int i = 0; i < all.size(); i++) {
      needs(all.get(i))
          .filter(other -> tables.putIfAbsent(other.name(), other) == null)
          .forEach(all::add);
    }
    return all;
  }

  /** A table that the setup made is not in the schema, yet deleting its rows cascades to these. */
  private List<SqlTable> childrenOfSetupTables() {
    Set<String> emptied =
        code.stream()
            .flatMap(each -> each.writes().stream())
            .filter(write -> write.deletes() && !write.conditional())
            .map(RowWrite::target)
            .filter(name -> schema.named(name).isEmpty())
            .collect(Collectors.toSet());
    return emptied.isEmpty()
        ? List.of()
        : schema.all().stream()
            .filter(
                table ->
                    table.foreignKeys().stream()
                        .anyMatch(
                            key ->
                                key.onDelete().equals("CASCADE")
                                    && emptied.contains(
                                        SqlToken.fold(
                                            key.parent()
                                                .substring(key.parent().indexOf('.') + 1)))))
            .toList();
  }

  /** A table's parents, and in SQLite's separate database also what its triggers use. */
  private Stream<SqlTable> needs(SqlTable table) {
    Stream<SqlTable> parents =
        table.foreignKeys().stream().flatMap(key -> schema.parentOf(key).stream());
    return dialect == Dialect.POSTGRESQL
        ? parents
        : Stream.concat(
            parents,
            table.triggers().stream()
                .flatMap(
                    trigger ->
                        SqlTokens.of(trigger.definition(), dialect).words().stream().sorted())
                .flatMap(word -> schema.named(word).stream()));
  }

  /** The definitions of the SQLite views that the file uses. */
  List<String> views() {
    return names().stream().flatMap(name -> schema.definitions(name).stream()).toList();
  }

  private SortedSet<String> names() {
    SortedSet<String> names = new TreeSet<>();
    code.forEach(each -> names.addAll(each.names()));
    if (dialect == Dialect.SQLITE) {
      statements.stream()
          .filter(statement -> !statement.first().is("INSERT"))
          .forEach(statement -> names.addAll(statement.opening().words()));
      List.copyOf(names)
          .forEach(
              name ->
                  schema
                      .definitions(name)
                      .forEach(view -> names.addAll(SqlTokens.of(view, dialect).words())));
    }
    return names;
  }
}
