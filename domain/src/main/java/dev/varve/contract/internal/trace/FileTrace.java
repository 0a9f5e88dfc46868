package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.sql.Dialect;
import dev.varve.ports.sql.SqlDatabase;
import dev.varve.ports.sql.SqlTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Watches the statements of one file run, and keeps an {@link Edit} for each table they use. */
final class FileTrace {
  private final SqlDatabase database;
  private final Schema schema;
  private final Places places;
  private final Map<Table, Edit> edits = new LinkedHashMap<>();
  private final List<Step> steps = new ArrayList<>();

  FileTrace(SqlDatabase database, Schema schema, Places places) {
    this.database = database;
    this.schema = schema;
    this.places = places;
  }

  /** Also for the tables that the file only reads, or whose parents it drops. */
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
    Edit subject = name < 0 ? null : schema.at(tokens, name).map(this::edit).orElse(null);
    SqlTable was = subject == null ? null : subject.table().facts();
    Object file = storage(statement, was);
    execute.run();
    boolean changed = follow(statement, place, subject);
    if (tokens.startsWith("CREATE")
        && tokens.find("AS") > 0
        && tokens.slice(0, 3).find("TABLE") > 0) {
      List<Edit> sources = sources(tokens.from(tokens.find("AS")));
      Optional<Table> made = changed ? schema.at(tokens, name) : Optional.empty();
      made.ifPresent(
          t ->
              edit(t).copies().add(Copy.of(place, t, tokens.from(tokens.find("AS") + 1), sources)));
    } else if (subject != null && !changed) {
      write(subject, tokens, name, place);
    } else if (tokens.startsWith("DO")) {
      block(tokens);
    } else if (tokens.startsWith("INSERT")) {
      sources(tokens.from(name + 1));
    }
    SqlTable now = subject == null ? null : subject.table().facts();
    steps.add(
        new Step(
            statement, place, subject, was, now, !Objects.equals(file, storage(statement, now))));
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
        schema.childrenOf(table.name()).forEach(this::edit);
      } else {
        edit.follow(difference.was(), statement, places);
      }
    }
    return !differences.isEmpty();
  }

  private void write(Edit target, Tokens tokens, int name, Place place) {
    Token verb = tokens.get(Targets.verb(tokens));
    Tokens rest = tokens.from(tokens.lastOfName(name) + 1);
    if (verb.is("INSERT") || verb.is("REPLACE")) {
      if (tokens.words().contains("select") && rest.find("VALUES") < 0) {
        Tokens query = rest.startsWith("AS") ? rest.from(2) : rest;
        List<Edit> sources = new ArrayList<>(sources(tokens.slice(0, name)));
        sources.addAll(sources(query));
        target.copies().add(Copy.of(place, target.table(), query, sources));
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
    List<Edit> sources = schema.named(query.words()).stream().map(this::edit).toList();
    sources.forEach(Edit::copyOut);
    return sources;
  }

  private Edit edit(Table table) {
    return edits.computeIfAbsent(table, unseen -> new Edit(table, table.facts()));
  }
}
