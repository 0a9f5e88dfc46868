package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.SqlColumn;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
public record Alteration(
    SqlTable before, Edit old, @Nullable Edit heir, Map<String, String> formerNames) {

  /** Whether its rows are copied into a new table. */
  public boolean isRebuild() {
    return heir != null && !heir.equals(old);
  }

  /** Its name at the end of the file, or the one that it had if it is gone. */
  public String name() {
    return heir == null ? before.name() : heir.table().name();
  }

  /** The columns at the end of the file. */
  public List<Column> columns() {
    return heir == null ? List.of() : heir.table().columns();
  }

  /** What a column was before the file, if it was there. */
  public Optional<SqlColumn> was(Column column) {
    String key = column.key();
    String former = formerNames.getOrDefault(key, key);
    return !formerNames.containsKey(key) && formerNames.containsValue(key)
        ? Optional.empty()
        : before.columns().stream().filter(c -> Token.sameName(c.name(), former)).findFirst();
  }

  /**
   * The lower-case name that a column has at the end of the file. Any other text is returned in
   * lower case.
   */
  public String nameNow(String column) {
    String key = Token.fold(column);
    return formerNames.entrySet().stream()
        .filter(e -> e.getValue().equals(key))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(key);
  }

  /** The tables that the file makes and that its rows pass through, the successor first. */
  public List<Edit> route() {
    List<Edit> route = new ArrayList<>();
    if (heir != null && isRebuild()) {
      route.add(heir);
    }
    for (int i = 0; i < route.size(); i++) {
      for (Copy copy : route.get(i).copies()) {
        copy.sources().stream()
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
  public List<Copy> copies() {
    return route().stream().flatMap(edit -> edit.copies().stream()).toList();
  }

  /** What an UPDATE in the file sets a column to. */
  public Optional<Tokens> update(Column column) {
    return Stream.concat(route().stream(), Stream.of(old))
        .flatMap(edit -> edit.update(column.name()).stream())
        .findFirst();
  }

  /** Whether the file gives the existing rows values in a column. */
  public boolean fills(Column column) {
    return update(column).isPresent()
        || copies().stream().anyMatch(copy -> copy.fills(column.name()));
  }

  /** Where the file declares a part of the successor. */
  public Place place(Part part) {
    return within((heir == null ? old : heir).place(part));
  }

  /**
   * For a rebuild, adds the comments of all its statements to the location, so that a waiver on one
   * covers them all.
   */
  public Place within(Place place) {
    return isRebuild()
        ? place.alsoUnder(
            Stream.concat(route().stream(), Stream.of(old))
                .flatMap(edit -> edit.touches().stream())
                .flatMap(touch -> touch.own().stream())
                .toList())
        : place;
  }
}
