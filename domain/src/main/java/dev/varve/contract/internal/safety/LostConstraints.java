package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Compares a table's constraints before a file with those of a later state.
 *
 * @param tenant the folded name of the tenant column. A key that gains it still counts as that key
 */
record LostConstraints(TableAlteration change, String tenant) {
  /** What that state lacks, as phrases such as "its primary key (id)". */
  List<String> in(SqlTable now) {
    SqlTable before = change.before();
    List<String> lost = new ArrayList<>();
    if (!before.primaryKey().isEmpty()
        && remain(before.primaryKey())
        && (now.primaryKey().isEmpty() || !isUnique(before.primaryKey(), now))) {
      lost.add("its primary key " + listed(before.primaryKey()));
    }
    for (SqlIndex index : before.indexes()) {
      // What a rebuild forgets is for rebuild-loses-index to report.
      if (index.unique()
          && !now.indexes().contains(index)
          && !change.isRebuild()
          && remain(columnsIn(index))
          && !isUnique(IndexText.terms(index), now)
          && !isRenamed(index, now)) {
        lost.add("its unique key " + listed(IndexText.written(index)));
      }
    }
    for (SqlForeignKey key : before.foreignKeys()) {
      if (!now.foreignKeys().contains(key)
          && remain(key.columns())
          && now.foreignKeys().stream()
              .noneMatch(
                  other ->
                      namesNow(key.columns()).stream()
                          .allMatch(folded(other.columns())::contains))) {
        lost.add("its foreign key " + listed(key.columns()) + " to " + key.parent());
      }
    }
    before.checks().stream()
        .filter(check -> !now.checks().contains(check) && isLost(check, now))
        .forEach(check -> lost.add("the check " + check.replaceAll("\\s+", " ")));
    Set<SqlColumn> unchanged = Set.copyOf(before.columns());
    for (SqlColumn column : now.columns()) {
      if (!unchanged.contains(column)) {
        change.columns().stream()
            .filter(last -> last.name().equals(column.name()))
            .flatMap(last -> change.was(last).stream())
            .filter(was -> remain(List.of(was.name())))
            .forEach(was -> compare(was, column, lost));
      }
    }
    return lost;
  }

  private void compare(SqlColumn was, SqlColumn now, List<String> lost) {
    if (was.notNull() && !now.notNull() && !change.before().primaryKey().contains(was.name())) {
      lost.add("NOT NULL on " + was.name());
    }
    if (fillsItself(was) && !fillsItself(now) && !(change.isRebuild() && was.autoIncrement())) {
      lost.add(
          (was.generatedSql() != null ? "the expression that generates " : "the default of ")
              + was.name());
    }
  }

  private static boolean fillsItself(SqlColumn column) {
    String value = column.defaultSql();
    return (value != null && !value.matches("(?is)\\(?null\\)?(?:::.*)?"))
        || column.autoIncrement()
        || column.generatedSql() != null;
  }

  /**
   * A check on the same columns is taken for its replacement. Enums are for narrow-type to judge.
   */
  private boolean isLost(String check, SqlTable now) {
    List<String> columns = columnsIn(check);
    List<String> names = namesNow(columns);
    boolean ofEnum =
        columns.size() == 1
            && check.contains(" IN (")
            && !change.before().identity().enumLabels(columns.get(0)).isEmpty();
    boolean madeNotNull =
        now.columns().stream()
            .anyMatch(
                column ->
                    column.notNull()
                        && IndexText.plain(check)
                            .equals(SqlToken.fold(column.name()) + " is not null"));
    return remain(columns)
        && !ofEnum
        && !madeNotNull
        && now.checks().stream().noneMatch(other -> words(other).containsAll(names));
  }

  private boolean isUnique(List<String> terms, SqlTable now) {
    Set<String> allowed = new HashSet<>(namesNow(terms));
    allowed.add(tenant);
    return Stream.concat(
            Stream.of(folded(now.primaryKey())),
            now.indexes().stream().filter(SqlIndex::unique).map(IndexText::terms))
        .anyMatch(key -> !key.isEmpty() && allowed.containsAll(key));
  }

  /** The text of an expression changes when one of its columns is renamed. */
  private static boolean isRenamed(SqlIndex index, SqlTable now) {
    return index.terms().stream().anyMatch(term -> term.column() == null)
        && now.indexes().stream()
            .anyMatch(other -> other.unique() && other.name().equals(index.name()));
  }

  private List<String> columnsIn(SqlIndex index) {
    return index.definition().isEmpty()
        ? IndexText.written(index)
        : columnsIn(index.definition().substring(index.definition().indexOf('(')));
  }

  private List<String> columnsIn(String sql) {
    Set<String> words = words(sql);
    return change.before().columns().stream()
        .map(SqlColumn::name)
        .filter(name -> words.contains(SqlToken.fold(name)))
        .toList();
  }

  private Set<String> words(String sql) {
    return SqlTokens.of(sql, change.old().table().dialect()).words();
  }

  private boolean remain(List<String> columns) {
    return columns.stream()
        .allMatch(
            name ->
                change.old().droppedColumn(name).isEmpty()
                    && change.columns().stream()
                        .anyMatch(column -> column.key().equals(change.nameNow(name))));
  }

  private List<String> namesNow(List<String> columns) {
    return columns.stream().map(change::nameNow).toList();
  }

  private static List<String> folded(List<String> names) {
    return names.stream().map(SqlToken::fold).toList();
  }

  private static String listed(List<String> names) {
    return "(" + String.join(", ", names) + ")";
  }
}
