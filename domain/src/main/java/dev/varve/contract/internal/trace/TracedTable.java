package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlTable;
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
public final class TracedTable {
  private final Dialect dialect;
  private final Map<TablePart, List<SourceLocation>> places = new HashMap<>();
  private final Set<String> backfilled = new HashSet<>();
  private final Set<String> cleanedOf = new HashSet<>();

  /** Most columns outlast a change of the table, and finding a type's kind is slow. */
  private final Map<SqlColumn, TracedColumn> knownColumns = new HashMap<>();

  private SqlTable facts;
  private String key;
  private @Nullable List<TracedColumn> columns;

  TracedTable(SqlTable facts, Dialect dialect) {
    this.facts = facts;
    this.dialect = dialect;
    key = keyOf(facts, dialect);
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
    return key;
  }

  static String keyOf(SqlTable table, Dialect dialect) {
    String name = table.name();
    return SqlToken.fold(dialect == Dialect.SQLITE ? name : name.substring(name.indexOf('.') + 1));
  }

  public boolean isAudit() {
    return key().endsWith("_audit") && !facts.virtual();
  }

  /** For a full-text table that keeps no content itself: the table that does, or an empty name. */
  public Optional<String> contentTable() {
    SqlTokens definition = SqlTokens.of(facts.virtual() ? facts.definition() : "", dialect);
    SqlTokens arguments = definition.group(definition.find("("));
    int content = arguments.find("content", "=");
    return content < 0 ? Optional.empty() : Optional.of(arguments.get(content + 2).value());
  }

  public List<TracedColumn> columns() {
    if (columns == null) {
      columns = facts.columns().stream().map(this::traced).toList();
    }
    return columns;
  }

  private TracedColumn traced(SqlColumn column) {
    return knownColumns.computeIfAbsent(column, unseen -> TracedColumn.of(this, column));
  }

  /** The column of this name, in any letter case. */
  public Optional<TracedColumn> column(String name) {
    return columns().stream().filter(column -> SqlToken.sameName(column.name(), name)).findFirst();
  }

  /** Where a part was declared, and declared again by a rebuild, the latest last. */
  public List<SourceLocation> places(TablePart part) {
    return places.getOrDefault(part, List.of());
  }

  /** The lines of every comment at a part's declarations. */
  public Stream<String> remarks(TablePart part) {
    return places(part).stream().flatMap(location -> SourceLocation.prose(location.comments()));
  }

  /** Whether any migration so far has updated this column, or deleted rows by it. */
  public boolean wasBackfilled(String column) {
    return backfilled.contains(SqlToken.fold(column));
  }

  /** Whether any migration so far has updated or deleted rows with this string in its statement. */
  public boolean wasCleanedOf(String value) {
    return cleanedOf.contains(value);
  }

  void noteCleaning(SqlTokens statement) {
    statement.list().stream()
        .filter(token -> token.kind() == SqlToken.Kind.STRING)
        .forEach(token -> cleanedOf.add(token.value()));
  }

  void backfill(Collection<String> names) {
    backfilled.addAll(names);
  }

  void setFacts(SqlTable next) {
    facts = next;
    key = keyOf(next, dialect);
    columns = null;
  }

  void declare(TablePart part, SourceLocation location) {
    places.computeIfAbsent(part, unseen -> new ArrayList<>()).add(location);
  }

  void move(TablePart from, TablePart to) {
    List<SourceLocation> moved = places.remove(from);
    if (moved != null) {
      places.put(to, moved);
    }
  }

  void forget(TablePart part) {
    places.remove(part);
  }

  /**
   * Inherits the declaration locations of the table that this one replaces, for the parts that both
   * have.
   */
  void inheritLocations(TracedTable old) {
    places.forEach((part, own) -> own.addAll(0, old.places(part)));
  }
}
