package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlIndex;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Drops idle tables from a large scratch SQLite database, and recreates each before a statement
 * needs it. SQLite reads its whole schema for every CREATE and ALTER, so without this the time for
 * a folder would grow with the square of its length.
 *
 * <p>Only a table whose absence no statement can notice is taken out: it is empty, no view or
 * trigger uses it, and no table that stays refers to it.
 */
final class IdleTableEvictor {
  /** Up to this many tables, SQLite is quick enough. */
  private static final int MIN_EVICTION_THRESHOLD = 32;

  /** A file with one of these words may look at every table, or roll back the recreation of one. */
  private static final Pattern SEES_ALL =
      Pattern.compile("(?i)sqlite_(?:master|schema)|table_list|rollback");

  private final SqlDatabase database;
  private final TracedSchema schema;
  private final Set<TracedTable> pinned = new HashSet<>();
  private final Set<String> pinnedNames = new HashSet<>();
  private int evictionThreshold = MIN_EVICTION_THRESHOLD;

  IdleTableEvictor(SqlDatabase database, TracedSchema schema) {
    this.database = database;
    this.schema = schema;
  }

  /** Call this between files, with foreign keys off. */
  void prepareFor(SqlScript file) {
    if (file.statements().stream().anyMatch(IdleTableEvictor::seesAll)) {
      List.copyOf(schema.tables()).forEach(this::restore);
    } else if (schema.present().size() > evictionThreshold) {
      evictIdleTables();
      evictionThreshold = MIN_EVICTION_THRESHOLD + 2 * schema.present().size();
    }
  }

  private static boolean seesAll(SqlStatement statement) {
    return SEES_ALL.matcher(statement.sql()).find();
  }

  private void evictIdleTables() {
    Set<TracedTable> idle = new LinkedHashSet<>(schema.present());
    for (TracedTable table : List.copyOf(idle)) {
      if (idle.contains(table) && !isIdle(table)) {
        idle.removeAll(withAncestors(table, idle::contains));
      }
    }
    for (TracedTable table : idle) {
      database.execute("DROP TABLE " + table.facts().reference());
      schema.present().remove(table);
    }
  }

  private boolean isIdle(TracedTable table) {
    return !table.facts().virtual()
        && !pinned.contains(table)
        && !pinnedNames.contains(table.key())
        && database.query("SELECT 1 FROM " + table.facts().reference() + " LIMIT 1").isEmpty();
  }

  /** Puts back the tables that a statement names, or whose foreign keys it rewrites. */
  void prepareFor(SqlStatement statement) {
    SqlTokens head = statement.head().slice(0, 3);
    boolean lasting =
        head.startsWith("CREATE")
            && Stream.of("VIEW", "TRIGGER", "VIRTUAL").anyMatch(word -> head.find(word) > 0);
    if (!lasting && schema.present().size() == schema.tables().size()) {
      return;
    }
    SqlTokens tokens = statement.tokens();
    List<String> names =
        tokens.list().stream()
            .filter(SqlToken::isName)
            .map(token -> SqlToken.fold(token.value()))
            .toList();
    Set<TracedTable> used = schema.owners(names);
    used.forEach(this::restore);
    if (lasting) {
      pinned.addAll(used);
      pinnedNames.addAll(names);
    } else if (tokens.startsWith("ALTER") && tokens.find("RENAME") > 0) {
      schema
          .at(tokens, StatementTargets.nameIn(tokens))
          .ifPresent(table -> schema.childrenOf(table.name()).forEach(this::restore));
    }
  }

  private void restore(TracedTable wanted) {
    for (TracedTable table : withAncestors(wanted, other -> !schema.present().contains(other))) {
      database.execute(table.facts().definition());
      table.facts().indexes().stream()
          .map(SqlIndex::definition)
          .filter(sql -> !sql.isEmpty())
          .forEach(database::execute);
      schema.present().add(table);
    }
  }

  /** A table, and all that its foreign keys lead to, as far as they meet a condition. */
  private Set<TracedTable> withAncestors(TracedTable first, Predicate<TracedTable> condition) {
    Set<TracedTable> found = new LinkedHashSet<>();
    Deque<TracedTable> next = new ArrayDeque<>(List.of(first));
    while (!next.isEmpty()) {
      TracedTable table = next.remove();
      if (condition.test(table) && found.add(table)) {
        next.addAll(
            schema.named(
                table.facts().foreignKeys().stream()
                    .map(key -> SqlToken.fold(key.parent()))
                    .toList()));
      }
    }
    return found;
  }
}
