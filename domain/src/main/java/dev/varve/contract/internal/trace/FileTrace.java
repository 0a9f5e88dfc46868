package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlColumn;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Watches the statements of one file run, and keeps an {@link Edit} for each table they use. */
final class FileTrace {
  private final SqlDatabase database;
  private final Schema schema;
  private final Places places;
  private final Map<Table, Edit> edits = new LinkedHashMap<>();
  private final Map<String, Edit> temporary = new HashMap<>();
  private final List<Step> steps = new ArrayList<>();

  FileTrace(SqlDatabase database, Schema schema, Places places) {
    this.database = database;
    this.schema = schema;
    this.places = places;
  }

  /** The edits, including those of tables that the file only reads, or whose parents it drops. */
  List<Edit> edits() {
    return List.copyOf(edits.values());
  }

  List<Step> steps() {
    return steps;
  }

  void step(Statement statement, Runnable execute) {
    Tokens tokens = statement.opening();
    Place place = places.of(statement);
    int name = Targets.nameIn(tokens);
    Edit subject = name < 0 ? null : named(tokens, name).orElse(null);
    SqlTable was = subject == null ? null : subject.table().facts();
    Object file = storage(statement, was);
    execute.run();
    boolean changed = follow(statement, place, subject);
    if (tokens.startsWith("CREATE") && tokens.slice(0, 3).find("TABLE") > 0) {
      create(tokens, name, place, changed);
    } else if (tokens.startsWith("DO")) {
      block(tokens);
    } else if (subject != null && !changed) {
      write(subject, tokens, name, place);
    } else if (tokens.startsWith("INSERT")) {
      sources(tokens.from(name + 1));
    }
    SqlTable now = subject == null ? null : subject.table().facts();
    boolean rewrote = !Objects.equals(file, storage(statement, now));
    Step step = new Step(statement, place, subject, was, now, rewrote);
    steps.add(step);
    if (subject != null) {
      step.actions().forEach(action -> convert(subject, action));
    }
  }

  /** A change of type that works out its own values is an update of the column. */
  private static void convert(Edit target, Tokens action) {
    Tokens value = action.from(action.find("USING") + 1);
    if (action.startsWith("ALTER") && action.find("USING") > 0 && Copy.translates(value)) {
      target.set(Token.fold(action.get(action.hasAt(1, "COLUMN") ? 2 : 1).value()), value);
    }
  }

  private Optional<Edit> named(Tokens tokens, int name) {
    Edit passing = temporary.get(Token.fold(tokens.get(tokens.lastOfName(name)).value()));
    return schema.at(tokens, name).map(this::edit).or(() -> Optional.ofNullable(passing));
  }

  private void create(Tokens tokens, int name, Place place, boolean changed) {
    boolean passing =
        tokens.hasAt(1, "TEMP") || tokens.hasAt(1, "TEMPORARY") || tokens.hasAt(name, "temp", ".");
    if (passing && database.dialect() == Dialect.SQLITE) {
      noteTemporary(tokens.get(tokens.lastOfName(name)).value(), place);
    }
    int as = tokens.find("AS");
    if (as > 0 && !Copy.takesNoRows(tokens)) {
      Tokens query = tokens.from(as + 1);
      List<Edit> sources = sources(query);
      named(tokens, name)
          .filter(made -> changed || passing)
          .ifPresent(
              made ->
                  made.copies()
                      .add(Copy.of(place, made.table(), tokens.slice(0, 0), query, sources)));
    }
  }

  /** No rule checks a temporary table, but a rebuild's rows may pass through one. */
  private void noteTemporary(String name, Place place) {
    List<SqlColumn> columns =
        database.query("SELECT name FROM pragma_table_info(?, 'temp')", name).stream()
            .map(
                row ->
                    new SqlColumn(String.valueOf(row.get(0)), "", false, null, null, null, false))
            .toList();
    SqlTable facts =
        new SqlTable(
            name, name, "", false, columns, List.of(), List.of(), List.of(), List.of(), List.of());
    Edit edit = new Edit(new Table(facts, Dialect.SQLITE), null);
    edit.drop(place);
    temporary.put(Token.fold(name), edit);
  }

  /** Which file holds a PostgreSQL table that is being altered. */
  private @Nullable Object storage(Statement statement, @Nullable SqlTable table) {
    return table == null || database.dialect() == Dialect.SQLITE || !statement.first().is("ALTER")
        ? null
        : database
            .query("SELECT pg_relation_filenode(to_regclass(?))", table.reference())
            .get(0)
            .get(0);
  }

  private boolean follow(Statement statement, Place place, @Nullable Edit subject) {
    List<Schema.Difference> differences = schema.follow(statement);
    for (Schema.Difference difference : differences) {
      Table table = difference.table();
      Edit edit = edits.computeIfAbsent(table, unseen -> new Edit(table, difference.was()));
      if (statement.first().is("ALTER") && subject != null && !edit.equals(subject)) {
        // Only its foreign keys were rewritten.
        continue;
      }
      edit.touches().add(place);
      if (difference.dropped()) {
        edit.drop(place);
        involveDescendants(table, new HashSet<>());
      } else {
        edit.follow(difference.was(), statement, places);
      }
    }
    return !differences.isEmpty();
  }

  /** A drop reaches a table's children, and through a cascade their children too. */
  private void involveDescendants(Table parent, Set<Table> seen) {
    for (Table child : schema.childrenOf(parent.name())) {
      edit(child);
      boolean emptied =
          child.facts().foreignKeys().stream()
              .anyMatch(
                  key ->
                      Token.sameName(key.parent(), parent.name())
                          && key.onDelete().equals("CASCADE"));
      if (emptied && seen.add(child)) {
        involveDescendants(child, seen);
      }
    }
  }

  private void write(Edit target, Tokens tokens, int name, Place place) {
    Token verb = tokens.get(Targets.verb(tokens));
    Tokens rest = tokens.from(tokens.lastOfName(name) + 1);
    if (verb.is("INSERT") || verb.is("REPLACE")) {
      if (tokens.words().contains("select") && rest.find("VALUES") < 0) {
        Tokens query = rest.startsWith("AS") ? rest.from(2) : rest;
        List<Edit> sources = new ArrayList<>(sources(tokens.slice(0, name)));
        sources.addAll(sources(query));
        target.copies().add(Copy.of(place, target.table(), tokens.slice(0, name), query, sources));
      }
    } else if (verb.is("UPDATE")) {
      sources(rest);
      for (Tokens assignment : rest.from(rest.find("SET") + 1).split()) {
        int equals = assignment.find("=");
        assignment
            .slice(0, equals)
            .words()
            .forEach(column -> target.set(column, assignment.from(equals + 1)));
      }
    } else if (verb.is("DELETE")) {
      target.table().backfill(rest.words());
    } else {
      return;
    }
    target.touches().add(place);
  }

  /** A block of code that updates a table may fill any column that it names. */
  private void block(Tokens statement) {
    for (Token token : statement.list()) {
      Tokens body = Tokens.of(token.text().replace('$', ' '), Dialect.POSTGRESQL);
      Set<String> words = body.words();
      if (words.contains("update")) {
        schema.named(words).forEach(table -> words.forEach(word -> edit(table).set(word, body)));
      }
    }
  }

  private List<Edit> sources(Tokens query) {
    Set<String> words = query.words();
    List<Edit> sources =
        Stream.concat(
                schema.named(words).stream().map(this::edit),
                words.stream().flatMap(word -> Stream.ofNullable(temporary.get(word))))
            .toList();
    sources.forEach(Edit::copyOut);
    return sources;
  }

  private Edit edit(Table table) {
    return edits.computeIfAbsent(table, unseen -> new Edit(table, table.facts()));
  }
}
