package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A statement that deletes or changes existing rows, as far as its text shows.
 *
 * @param target the lower-case name of its table; any other word if the name is built at run time
 * @param conditional whether it chooses rows by a condition that is not constant
 * @param assignments the value for each column that it sets, by lower-case name
 */
record RowWrite(
    String target, boolean deletes, boolean conditional, Map<String, SqlTokens> assignments) {
  private static final Set<String> CONSTANTS = Set.of("true", "false", "not", "null", "is", "and");

  /** The write that starts at this token, if one does. */
  static Optional<RowWrite> at(SqlTokens code, int start) {
    if (code.hasAt(start, "DELETE", "FROM")) {
      SqlTokens rest = untilEnd(code.from(start + 2));
      return Optional.of(new RowWrite(target(rest), true, hasCondition(rest), Map.of()));
    } else if (code.hasAt(start, "TRUNCATE")
        && Stream.of("BEFORE", "AFTER", "OR").noneMatch(code.get(start - 1)::is)) {
      return Optional.of(
          new RowWrite(
              target(code.from(start + (code.hasAt(start + 1, "TABLE") ? 2 : 1))),
              true,
              false,
              Map.of()));
    } else if (code.hasAt(start, "MERGE", "INTO")) {
      return merge(untilEnd(code.from(start + 2)));
    } else if (code.hasAt(start, "ALTER", "TABLE")) {
      return conversion(
          untilEnd(code.from(start + (code.hasAt(start + 2, "IF", "EXISTS") ? 4 : 2))));
    } else if (code.hasAt(start, "UPDATE")
        && Stream.of("ON", "BEFORE", "AFTER", "OF", "OR", "FOR", "KEY")
            .noneMatch(code.get(start - 1)::is)) {
      return update(untilEnd(code.from(start + (code.hasAt(start + 1, "OR") ? 3 : 1))));
    }
    return Optional.empty();
  }

  /** A MERGE changes every row only if both its ON and its WHEN MATCHED choose none. */
  private static Optional<RowWrite> merge(SqlTokens rest) {
    int matched = rest.find("WHEN", "MATCHED", "THEN");
    boolean sweeps = matched > 0 && isConstant(rest.slice(rest.find("ON") + 1, rest.find("WHEN")));
    if (sweeps && rest.hasAt(matched + 3, "UPDATE")) {
      return update(rest.from(matched + 4))
          .map(write -> new RowWrite(target(rest), false, false, write.assignments()));
    }
    return Optional.of(
        new RowWrite(target(rest), true, !(sweeps && rest.hasAt(matched + 3, "DELETE")), Map.of()));
  }

  /** An upsert's or a MERGE's UPDATE has no name before its SET, and changes only matching rows. */
  private static Optional<RowWrite> update(SqlTokens rest) {
    int set = rest.find("SET");
    if (set < 0) {
      return Optional.empty();
    }
    SqlTokens list = rest.from(set + 1);
    int end =
        Stream.of("WHERE", "RETURNING")
            .mapToInt(list::find)
            .filter(at -> at >= 0)
            .min()
            .orElse(list.size());
    Map<String, SqlTokens> assignments = new HashMap<>();
    for (SqlTokens assignment : list.slice(0, end).split()) {
      int equals = assignment.find("=");
      assignment
          .slice(0, equals)
          .words()
          .forEach(column -> assignments.put(column, assignment.from(equals + 1)));
    }
    return Optional.of(
        new RowWrite(target(rest), false, set == 0 || hasCondition(rest), assignments));
  }

  private static Optional<RowWrite> conversion(SqlTokens rest) {
    Map<String, SqlTokens> assignments = new HashMap<>();
    for (SqlTokens action :
        rest.from(rest.lastOfName(rest.startsWith("ONLY") ? 1 : 0) + 1).split()) {
      if (action.startsWith("ALTER") && action.find("USING") > 0) {
        assignments.put(
            SqlToken.fold(action.get(action.hasAt(1, "COLUMN") ? 2 : 1).value()),
            action.from(action.find("USING") + 1));
      }
    }
    return assignments.isEmpty()
        ? Optional.empty()
        : Optional.of(new RowWrite(target(rest), false, false, assignments));
  }

  private static String target(SqlTokens rest) {
    return SqlToken.fold(rest.get(rest.lastOfName(rest.startsWith("ONLY") ? 1 : 0)).value());
  }

  private static SqlTokens untilEnd(SqlTokens rest) {
    int end = 0;
    while (end < rest.size() && !rest.hasAt(end, ";") && !rest.hasAt(end, ")")) {
      end = rest.after(end);
    }
    return rest.slice(0, end);
  }

  /** Whether there is a WHERE that is more than {@code true} or {@code 1 = 1}. */
  static boolean hasCondition(SqlTokens statement) {
    int where = statement.find("WHERE");
    SqlTokens rest = statement.from(where + 1);
    SqlTokens condition = rest.find("RETURNING") < 0 ? rest : rest.slice(0, rest.find("RETURNING"));
    return where >= 0 && !isConstant(condition);
  }

  private static boolean isConstant(SqlTokens condition) {
    return condition.bare().split("OR").stream()
        .map(SqlTokens::bare)
        .anyMatch(
            choice ->
                CONSTANTS.containsAll(choice.words())
                    || (choice.size() == 3
                        && choice.hasAt(1, "=")
                        && choice.get(0).text().equals(choice.get(2).text())));
  }

  /** Whether it sets a column of every row to something that does not come from any row. */
  boolean overwrites(String column, Set<String> columnsOfTable) {
    SqlTokens value = assignments.get(column);
    if (value == null || conditional) {
      return false;
    }
    return matchesEveryRow(value.bare())
        || (!value.words().contains("from") && Collections.disjoint(value.words(), columnsOfTable));
  }

  /** In {@code SELECT x FROM saved WHERE id = id}, both names are the subquery's own column. */
  private static boolean matchesEveryRow(SqlTokens query) {
    int from = query.find("FROM");
    int where = query.find("WHERE");
    return query.startsWith("SELECT")
        && from > 0
        && where > from
        && where <= query.lastOfName(from + 1) + 2
        && query.hasAt(where + 2, "=")
        && !hasCondition(query);
  }
}
