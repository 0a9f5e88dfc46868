package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.Statement;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.SqlColumn;
import dev.varve.ports.internal.sql.SqlIndex;
import dev.varve.ports.internal.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one migration does to one table: the statements that change, fill, rename or drop it. */
public final class Edit {
  private final Table table;
  private final @Nullable SqlTable before;
  private final List<Place> touches = new ArrayList<>();
  private final List<Copy> copies = new ArrayList<>();
  private final Map<String, Tokens> updates = new HashMap<>();
  private final Set<String> readByUpdates = new HashSet<>();
  private final Map<String, Place> droppedColumns = new HashMap<>();
  private final Map<Part, Place> droppedIndexes = new HashMap<>();
  private final Map<String, Column> addedColumns = new HashMap<>();
  private @Nullable Place dropped;
  private @Nullable Place renamed;
  private boolean copiedOut;

  Edit(Table table, @Nullable SqlTable before) {
    this.table = table;
    this.before = before;
  }

  /** The table as the file leaves it, or as it was when it was dropped. */
  public Table table() {
    return table;
  }

  /** The table as the file found it; null if the file made it. */
  public @Nullable SqlTable before() {
    return before;
  }

  /** The statements that change the table or its rows. */
  public List<Place> touches() {
    return touches;
  }

  /** The statements that fill it from a query. */
  public List<Copy> copies() {
    return copies;
  }

  /** What the last UPDATE of a column sets it to. */
  public Optional<Tokens> update(String column) {
    return Optional.ofNullable(updates.get(Token.fold(column)));
  }

  /** Whether an UPDATE reads this column to set another. */
  public boolean savesColumn(String column) {
    return readByUpdates.contains(Token.fold(column));
  }

  /** The statement that first dropped a column of this name. */
  public Optional<Place> droppedColumn(String column) {
    return Optional.ofNullable(droppedColumns.get(Token.fold(column)));
  }

  /** A column as this file first declared it. */
  public Optional<Column> added(String column) {
    return Optional.ofNullable(addedColumns.get(Token.fold(column)));
  }

  public Optional<Place> dropped() {
    return Optional.ofNullable(dropped);
  }

  public Optional<Place> renamed() {
    return Optional.ofNullable(renamed);
  }

  /** Where this file declares or drops a part, or else where it first touches the table. */
  public Place place(Part part) {
    Place first = renamed != null ? renamed : touches.get(0);
    List<Place> declared = table.places(part);
    return declared.isEmpty() || !declared.get(declared.size() - 1).file().equals(first.file())
        ? droppedIndexes.getOrDefault(part, first)
        : declared.get(declared.size() - 1);
  }

  boolean isCopiedOut() {
    return copiedOut;
  }

  void copyOut() {
    copiedOut = true;
  }

  void set(String column, Tokens value) {
    updates.put(column, value);
    value.words().stream().filter(word -> !word.equals(column)).forEach(readByUpdates::add);
    table.backfill(List.of(column));
  }

  void drop(Place place) {
    dropped = place;
  }

  /** Notes where a statement declared whatever is new in the table. */
  void follow(@Nullable SqlTable was, Statement statement, Places places) {
    SqlTable now = table.facts();
    Tokens tokens = statement.opening();
    Place whole = places.of(statement);
    if (was == null) {
      table.declare(Part.TABLE, whole);
    } else if (!was.name().equals(now.name())) {
      renamed = whole;
      table.declare(Part.TABLE, whole);
      return;
    } else {
      forgetWhatIsGone(was, tokens, whole);
    }
    Set<SqlColumn> unchanged = was == null ? Set.of() : Set.copyOf(was.columns());
    for (SqlColumn column : now.columns()) {
      if (!unchanged.contains(column)) {
        addedColumns.putIfAbsent(Token.fold(column.name()), Column.of(table, column));
        table.declare(Part.column(column.name()), places.column(statement, tokens, column.name()));
      }
    }
    if (!now.primaryKey().equals(was == null ? List.of() : was.primaryKey())) {
      List<String> key = now.primaryKey().stream().map(Token::fold).toList();
      table.declare(Part.PRIMARY_KEY, places.key(statement, tokens, "PRIMARY", key));
    }
    for (SqlIndex index : now.indexes()) {
      if (table.places(Part.index(index)).isEmpty()) {
        table.declare(
            Part.index(index), places.key(statement, tokens, "UNIQUE", Indexes.terms(index)));
      }
    }
  }

  private void forgetWhatIsGone(SqlTable was, Tokens tokens, Place whole) {
    SqlTable now = table.facts();
    boolean renames = tokens.find("RENAME") >= 0 && was.columns().size() == now.columns().size();
    Set<String> names = now.columns().stream().map(SqlColumn::name).collect(Collectors.toSet());
    for (int i = 0; i < was.columns().size(); i++) {
      String name = was.columns().get(i).name();
      if (!names.contains(name) && renames) {
        table.move(Part.column(name), Part.column(now.columns().get(i).name()));
      } else if (!names.contains(name)) {
        table.forget(Part.column(name));
        droppedColumns.putIfAbsent(Token.fold(name), whole);
      }
    }
    for (SqlIndex index : was.indexes()) {
      now.indexes().stream()
          .filter(other -> other.name().equals(index.name()))
          .findFirst()
          .ifPresentOrElse(
              same -> table.move(Part.index(index), Part.index(same)),
              () -> {
                table.forget(Part.index(index));
                droppedIndexes.put(Part.index(index), whole);
              });
    }
  }
}
