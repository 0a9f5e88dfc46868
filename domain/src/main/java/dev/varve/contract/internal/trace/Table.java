package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One table of the scratch database, followed through renames from its CREATE to its DROP, with
 * where its parts were declared.
 */
public final class Table {
  private final Dialect dialect;
  private final Map<Part, List<Place>> places = new HashMap<>();
  private final Set<String> backfilled = new HashSet<>();
  private SqlTable facts;
  private @Nullable List<Column> columns;

  Table(SqlTable facts, Dialect dialect) {
    this.facts = facts;
    this.dialect = dialect;
  }

  public SqlTable facts() {
    return facts;
  }

  public Dialect dialect() {
    return dialect;
  }

  public String name() {
    return facts.name();
  }

  /** Its name without its schema, in lower case. */
  public String key() {
    return Token.fold(
        dialect == Dialect.SQLITE ? name() : name().substring(name().indexOf('.') + 1));
  }

  public boolean isAudit() {
    return key().endsWith("_audit") && !facts.virtual();
  }

  /** For a full-text table that keeps no content itself: the table that does, or an empty name. */
  public Optional<String> contentTable() {
    Tokens definition = Tokens.of(facts.virtual() ? facts.definition() : "", dialect);
    Tokens arguments = definition.group(definition.find("("));
    int content = arguments.find("content", "=");
    return content < 0 ? Optional.empty() : Optional.of(arguments.get(content + 2).value());
  }

  public List<Column> columns() {
    if (columns == null) {
      columns = facts.columns().stream().map(column -> Column.of(this, column)).toList();
    }
    return columns;
  }

  /** The column of this name, in any letter case. */
  public Optional<Column> column(String name) {
    return columns().stream().filter(column -> Token.sameName(column.name(), name)).findFirst();
  }

  /** Where a part was declared, and declared again by a rebuild, the latest last. */
  public List<Place> places(Part part) {
    return places.getOrDefault(part, List.of());
  }

  /** The lines of every comment at a part's declarations. */
  public Stream<String> remarks(Part part) {
    return places(part).stream().flatMap(place -> Place.prose(place.comments()));
  }

  /** Whether any migration so far has updated this column, or deleted rows by it. */
  public boolean wasBackfilled(String column) {
    return backfilled.contains(Token.fold(column));
  }

  void backfill(Collection<String> names) {
    backfilled.addAll(names);
  }

  void become(SqlTable next) {
    facts = next;
    columns = null;
  }

  void declare(Part part, Place place) {
    places.computeIfAbsent(part, unseen -> new ArrayList<>()).add(place);
  }

  void move(Part from, Part to) {
    List<Place> moved = places.remove(from);
    if (moved != null) {
      places.put(to, moved);
    }
  }

  void forget(Part part) {
    places.remove(part);
  }

  /**
   * Inherits the declaration locations of the table that this one replaces, for the parts that both
   * have.
   */
  void succeed(Table old) {
    places.forEach((part, own) -> own.addAll(0, old.places(part)));
  }
}
