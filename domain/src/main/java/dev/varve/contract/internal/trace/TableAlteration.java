package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one migration does to a table that existed before it, and so may hold rows.
 *
 * @param old what happens to the original table
 * @param successor what happens to the table that has its rows in the end: the same, or its
 *     replacement; null if there is none
 * @param formerNames for each column of the successor that was renamed, its old name; both in lower
 *     case
 */
public record TableAlteration(
    SqlTable before,
    TableEdit old,
    @Nullable TableEdit successor,
    Map<String, String> formerNames) {

  /** Whether its rows are copied into a new table. */
  public boolean isRebuild() {
    return successor != null && !successor.equals(old);
  }

  /** Its name at the end of the file, or the one that it had if it is gone. */
  public String name() {
    return successor == null ? before.name() : successor.table().name();
  }

  /** The columns at the end of the file. */
  public List<TracedColumn> columns() {
    return successor == null ? List.of() : successor.table().columns();
  }

  /** What a column was before the file, if it was there. */
  public Optional<SqlColumn> was(TracedColumn column) {
    String key = column.key();
    String former = formerNames.getOrDefault(key, key);
    return !formerNames.containsKey(key) && formerNames.containsValue(key)
        ? Optional.empty()
        : before.columns().stream().filter(c -> SqlToken.sameName(c.name(), former)).findFirst();
  }

  /**
   * The lower-case name that a column has at the end of the file. Any other text is returned in
   * lower case.
   */
  public String nameNow(String column) {
    String key = SqlToken.fold(column);
    return formerNames.entrySet().stream()
        .filter(e -> e.getValue().equals(key))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(key);
  }

  /** The tables that the file makes and that its rows pass through, the successor first. */
  public List<TableEdit> route() {
    List<TableEdit> route = new ArrayList<>();
    if (successor != null && isRebuild()) {
      route.add(successor);
    }
    for (int i = 0; i < route.size(); i++) {
      for (InsertSelect select : route.get(i).copies()) {
        select.sources().stream()
            .filter(
                s ->
                    s.before() == null
                        && s.dropped().isPresent()
                        && !s.copies().isEmpty()
                        && !route.contains(s))
            .forEach(route::add);
      }
    }
    return route;
  }

  /** The statements that copy its rows. */
  public List<InsertSelect> copies() {
    return route().stream().flatMap(edit -> edit.copies().stream()).toList();
  }

  /** What an UPDATE in the file sets a column to. */
  public Optional<SqlTokens> update(TracedColumn column) {
    return Stream.concat(route().stream(), Stream.of(old))
        .flatMap(edit -> edit.update(column.name()).stream())
        .findFirst();
  }

  /** Whether the file gives the existing rows values in a column. */
  public boolean fills(TracedColumn column) {
    return update(column).isPresent()
        || copies().stream().anyMatch(select -> select.fills(column.name()));
  }

  /** Where the file declares a part of the successor. */
  public SourceLocation location(TablePart part) {
    return within((successor == null ? old : successor).location(part));
  }

  /**
   * For a rebuild, adds the comments of all its statements to the location, so that a waiver on one
   * covers them all.
   */
  public SourceLocation within(SourceLocation location) {
    return isRebuild()
        ? location.withComments(
            Stream.concat(route().stream(), Stream.of(old))
                .flatMap(edit -> edit.touches().stream())
                .flatMap(touch -> touch.own().stream())
                .toList())
        : location;
  }

  /** The columns that it had, and that its successor has under no name. */
  public List<SqlColumn> missingColumns() {
    Set<SqlColumn> kept =
        columns().stream().flatMap(column -> was(column).stream()).collect(Collectors.toSet());
    return before.columns().stream().filter(column -> !kept.contains(column)).toList();
  }

  /** The statement that drops a column, or that begins the rebuild which leaves it out. */
  public SourceLocation dropOf(SqlColumn column) {
    return old.droppedColumn(column.name())
        .orElseGet(() -> within((successor == null ? old : successor).touches().get(0)));
  }

  /** Whether a column is dropped and then added again, with no statement that saves its values. */
  public boolean isReplaced(SqlColumn column) {
    return old.droppedColumn(column.name()).isPresent() && !old.savesColumn(column.name());
  }

  /** The first statement that copies its rows, or else the one that makes its successor. */
  public SourceLocation copyLocation() {
    return copies().isEmpty() ? location(TablePart.TABLE) : within(copies().get(0).location());
  }
}
