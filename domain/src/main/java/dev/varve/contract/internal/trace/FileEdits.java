package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link TableEdit} for each table that the statements of one file use. */
final class FileEdits {
  private final SqlDatabase database;
  private final TracedSchema schema;
  private final InspectionScope scope;
  private final SourceLocator locator;
  private final Map<TracedTable, TableEdit> edits = new LinkedHashMap<>();
  private final Map<String, TableEdit> temporary = new HashMap<>();

  FileEdits(
      SqlDatabase database, TracedSchema schema, InspectionScope scope, SourceLocator locator) {
    this.database = database;
    this.schema = schema;
    this.scope = scope;
    this.locator = locator;
  }

  List<TableEdit> all() {
    return List.copyOf(edits.values());
  }

  /** The edit of the table that a statement is about to act on. */
  Optional<TableEdit> subjectOf(SqlStatement statement) {
    SqlTokens tokens = statement.opening();
    int name = StatementTargets.nameIn(tokens);
    return name < 0 ? Optional.empty() : named(tokens, name);
  }

  /** Records a statement that has run, and returns what it did to tables from before the file. */
  List<TableStep> record(
      SqlStatement statement,
      @Nullable TableEdit subject,
      List<TracedSchema.TableDifference> differences) {
    SqlTokens tokens = statement.opening();
    SourceLocation location = locator.of(statement);
    int name = StatementTargets.nameIn(tokens);
    List<TableStep> changes = follow(statement, differences, subject);
    boolean changed = !differences.isEmpty();
    if (tokens.startsWith("CREATE") && tokens.slice(0, 3).find("TABLE") > 0) {
      create(tokens, name, location, changed);
    } else if (tokens.startsWith("DO")) {
      block(tokens);
    } else if (subject != null && !changed) {
      write(subject, tokens, name, location);
    } else if (tokens.startsWith("INSERT")) {
      sources(tokens.from(name + 1));
    }
    return changes;
  }

  /** A change of type that works out its own values is an update of the column. */
  static void convert(TableEdit target, SqlTokens action) {
    SqlTokens value = action.from(action.find("USING") + 1);
    if (action.startsWith("ALTER") && action.find("USING") > 0 && InsertSelect.translates(value)) {
      target.set(SqlToken.fold(action.get(action.hasAt(1, "COLUMN") ? 2 : 1).value()), value);
    }
  }

  private Optional<TableEdit> named(SqlTokens tokens, int name) {
    TableEdit passing = temporary.get(SqlToken.fold(tokens.get(tokens.lastOfName(name)).value()));
    return schema.at(tokens, name).map(this::edit).or(() -> Optional.ofNullable(passing));
  }

  private void create(SqlTokens tokens, int name, SourceLocation location, boolean changed) {
    boolean passing =
        tokens.hasAt(1, "TEMP") || tokens.hasAt(1, "TEMPORARY") || tokens.hasAt(name, "temp", ".");
    if (passing && database.dialect() == Dialect.SQLITE) {
      noteTemporary(tokens.get(tokens.lastOfName(name)).value(), location);
    }
    int as = tokens.find("AS");
    if (as > 0 && !InsertSelect.takesNoRows(tokens)) {
      SqlTokens query = tokens.from(as + 1);
      List<TableEdit> sources = sources(query);
      named(tokens, name)
          .filter(made -> changed || passing)
          .ifPresent(
              made ->
                  made.copies()
                      .add(
                          InsertSelect.of(
                              location, made.table(), tokens.slice(0, 0), query, sources)));
    }
  }

  /** No rule checks a temporary table, but a rebuild's rows may pass through one. */
  private void noteTemporary(String name, SourceLocation location) {
    List<SqlColumn> columns =
        database.query("SELECT name FROM pragma_table_info(?, 'temp')", name).stream()
            .map(
                row ->
                    new SqlColumn(String.valueOf(row.get(0)), "", false, null, null, null, false))
            .toList();
    SqlTable facts =
        new SqlTable(
            name, name, "", false, columns, List.of(), List.of(), List.of(), List.of(), List.of());
    TableEdit edit = new TableEdit(new TracedTable(facts, Dialect.SQLITE), null);
    edit.drop(location);
    temporary.put(SqlToken.fold(name), edit);
  }

  private List<TableStep> follow(
      SqlStatement statement,
      List<TracedSchema.TableDifference> differences,
      @Nullable TableEdit subject) {
    SourceLocation location = locator.of(statement);
    List<TableStep> changes = new ArrayList<>();
    for (TracedSchema.TableDifference difference : differences) {
      TracedTable table = difference.table();
      TableEdit edit =
          edits.computeIfAbsent(table, unseen -> new TableEdit(table, difference.was()));
      if (statement.first().is("ALTER")
          && subject != null
          && !edit.equals(subject)
          && !difference.dropped()
          && difference.was() != null
          && (database.dialect() == Dialect.SQLITE || !scope.reachesUnnamedTables(statement))) {
        // Only its foreign keys were rewritten.
        continue;
      }
      edit.touches().add(location);
      if (difference.dropped()) {
        edit.drop(location);
        involveDescendants(table, new HashSet<>());
      } else {
        edit.follow(difference.was(), statement, locator);
        if (edit.before() != null && difference.was() != null) {
          changes.add(new TableStep(edit, difference.was(), table.facts()));
        }
      }
    }
    return changes;
  }

  /** A drop reaches a table's children, and through a cascade their children too. */
  private void involveDescendants(TracedTable parent, Set<TracedTable> seen) {
    for (TracedTable child : schema.childrenOf(parent.name())) {
      edit(child);
      boolean emptied =
          child.facts().foreignKeys().stream()
              .anyMatch(
                  key ->
                      SqlToken.sameName(key.parent(), parent.name())
                          && key.onDelete().equals("CASCADE"));
      if (emptied && seen.add(child)) {
        involveDescendants(child, seen);
      }
    }
  }

  private void write(TableEdit target, SqlTokens tokens, int name, SourceLocation location) {
    SqlToken verb = tokens.get(StatementTargets.verb(tokens));
    SqlTokens rest = tokens.from(tokens.lastOfName(name) + 1);
    if (verb.is("INSERT") || verb.is("REPLACE")) {
      if (tokens.words().contains("select") && rest.find("VALUES") < 0) {
        SqlTokens query = rest.startsWith("AS") ? rest.from(2) : rest;
        List<TableEdit> sources = new ArrayList<>(sources(tokens.slice(0, name)));
        sources.addAll(sources(query));
        target
            .copies()
            .add(InsertSelect.of(location, target.table(), tokens.slice(0, name), query, sources));
      }
    } else if (verb.is("UPDATE")) {
      sources(rest);
      target.table().noteCleaning(rest);
      for (SqlTokens assignment : rest.from(rest.find("SET") + 1).split()) {
        int equals = assignment.find("=");
        assignment
            .slice(0, equals)
            .words()
            .forEach(column -> target.set(column, assignment.from(equals + 1)));
      }
    } else if (verb.is("DELETE")) {
      target.table().backfill(rest.words());
      target.table().noteCleaning(rest);
    } else {
      return;
    }
    target.touches().add(location);
  }

  /** A block of code that updates a table may fill any column that it names. */
  private void block(SqlTokens statement) {
    for (SqlToken token : statement.list()) {
      SqlTokens body = SqlTokens.of(token.text().replace('$', ' '), Dialect.POSTGRESQL);
      Set<String> words = body.words();
      if (words.contains("update")) {
        schema.named(words).forEach(table -> words.forEach(word -> edit(table).set(word, body)));
      }
    }
  }

  private List<TableEdit> sources(SqlTokens query) {
    Set<String> words = query.words();
    List<TableEdit> sources =
        Stream.concat(
                schema.named(words).stream().map(this::edit),
                words.stream().flatMap(word -> Stream.ofNullable(temporary.get(word))))
            .toList();
    sources.forEach(TableEdit::copyOut);
    return sources;
  }

  TableEdit edit(TracedTable table) {
    return edits.computeIfAbsent(table, unseen -> new TableEdit(table, table.facts()));
  }
}
