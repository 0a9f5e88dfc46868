package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlIndex;
import dev.varve.ports.spi.sql.SqlRowSecurity;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What one migration does to one table: the statements that change, fill, rename or drop it. */
public final class TableEdit {
  private static final Pattern SETS_NOT_NULL = Pattern.compile("(?i)\\bset\\s+not\\s+null\\b");

  private final TracedTable table;
  private final @Nullable SqlTable before;
  private final List<SourceLocation> touches = new ArrayList<>();
  private final List<InsertSelect> copies = new ArrayList<>();
  private final Map<String, SqlTokens> updates = new HashMap<>();
  private final Set<String> readByUpdates = new HashSet<>();

  /**
   * For each column that the file has renamed, the name that it had at first; both in lower case.
   */
  private final Map<String, String> firstNames = new HashMap<>();

  private final Map<String, SourceLocation> droppedColumns = new HashMap<>();
  private final Map<TablePart, SourceLocation> droppedIndexes = new HashMap<>();
  private final Map<String, TracedColumn> addedColumns = new HashMap<>();
  private @Nullable SourceLocation dropped;
  private @Nullable SourceLocation renamed;
  private boolean copiedOut;

  TableEdit(TracedTable table, @Nullable SqlTable before) {
    this.table = table;
    this.before = before;
  }

  /** The table as the file leaves it, or as it was when it was dropped. */
  public TracedTable table() {
    return table;
  }

  /** The table as the file found it; null if the file made it. */
  public @Nullable SqlTable before() {
    return before;
  }

  /** The statements that change the table or its rows. */
  public List<SourceLocation> touches() {
    return touches;
  }

  /** The statements that fill it from a query. */
  public List<InsertSelect> copies() {
    return copies;
  }

  /** What the last UPDATE of a column sets it to. */
  public Optional<SqlTokens> update(String column) {
    return Optional.ofNullable(updates.get(SqlToken.fold(column)));
  }

  /** Whether an UPDATE reads this column to set another. */
  public boolean savesColumn(String column) {
    return readByUpdates.contains(SqlToken.fold(column));
  }

  /** The statement that first dropped a column of this name. */
  public Optional<SourceLocation> droppedColumn(String column) {
    return Optional.ofNullable(droppedColumns.get(SqlToken.fold(column)));
  }

  /** The lower-case names that the file gives to columns by renaming them. */
  public Set<String> renamedColumns() {
    return firstNames.keySet();
  }

  /** A column as this file first declared it. */
  public Optional<TracedColumn> added(String column) {
    return Optional.ofNullable(addedColumns.get(SqlToken.fold(column)));
  }

  public Optional<SourceLocation> dropped() {
    return Optional.ofNullable(dropped);
  }

  public Optional<SourceLocation> renamed() {
    return Optional.ofNullable(renamed);
  }

  /** Where this file declares or drops a part, or else where it first touches the table. */
  public SourceLocation location(TablePart part) {
    SourceLocation first = renamed != null ? renamed : touches.get(0);
    List<SourceLocation> declared = table.places(part);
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

  void set(String column, SqlTokens value) {
    updates.put(column, value);
    value.words().stream()
        .filter(word -> !word.equals(column))
        .map(this::firstName)
        .forEach(readByUpdates::add);
    table.backfill(List.of(column));
  }

  private String firstName(String column) {
    return firstNames.getOrDefault(SqlToken.fold(column), SqlToken.fold(column));
  }

  void drop(SourceLocation location) {
    dropped = location;
  }

  /** Notes where a statement declared whatever is new in the table. */
  void follow(@Nullable SqlTable was, SqlStatement statement, SourceLocator locator) {
    SqlTable now = table.facts();
    SqlTokens tokens = statement.opening();
    SourceLocation whole = locator.of(statement);
    if (was == null) {
      table.declare(TablePart.TABLE, whole);
    } else if (!was.name().equals(now.name())) {
      renamed = whole;
      table.declare(TablePart.TABLE, whole);
      if (table.dialect() == Dialect.SQLITE) {
        return;
      }
      forgetWhatIsGone(was, tokens, whole);
    } else {
      forgetWhatIsGone(was, tokens, whole);
    }
    Set<SqlColumn> unchanged = was == null ? Set.of() : Set.copyOf(was.columns());
    for (SqlColumn column : now.columns()) {
      if (!unchanged.contains(column)
          || whole.equals(droppedColumns.get(SqlToken.fold(column.name())))) {
        addedColumns.putIfAbsent(
            SqlToken.fold(column.name()),
            TracedColumn.of(table, asFirstDeclared(column, statement)));
        table.declare(
            TablePart.column(column.name()), locator.column(statement, tokens, column.name()));
      }
    }
    if (!now.primaryKey().equals(was == null ? List.of() : was.primaryKey())) {
      List<String> key = now.primaryKey().stream().map(SqlToken::fold).toList();
      table.declare(TablePart.PRIMARY_KEY, locator.key(statement, tokens, "PRIMARY", key));
    }
    declareIsolation(was, statement, locator);
    for (SqlIndex index : now.indexes()) {
      if (table.places(TablePart.index(index)).isEmpty()) {
        table.declare(
            TablePart.index(index),
            locator.key(statement, tokens, "UNIQUE", IndexText.terms(index)));
      }
    }
  }

  /** A block is seen only at its end, when a column that it added as nullable may be NOT NULL. */
  private static SqlColumn asFirstDeclared(SqlColumn column, SqlStatement statement) {
    return StatementTargets.runsCode(statement) && SETS_NOT_NULL.matcher(statement.sql()).find()
        ? new SqlColumn(
            column.name(),
            column.declaredType(),
            false,
            column.defaultSql(),
            column.generatedSql(),
            column.collation(),
            column.autoIncrement())
        : column;
  }

  private void declareIsolation(
      @Nullable SqlTable was, SqlStatement statement, SourceLocator locator) {
    SqlRowSecurity now = table.facts().rowSecurity();
    SqlRowSecurity old = was == null ? SqlRowSecurity.NONE : was.rowSecurity();
    if (now.enabled() != old.enabled() || now.forced() != old.forced()) {
      table.declare(TablePart.ROW_SECURITY, locator.of(statement));
    }
    now.policies().stream()
        .filter(policy -> !old.policies().contains(policy))
        .forEach(policy -> table.declare(TablePart.policy(policy), locator.of(statement)));
    for (SqlForeignKey key : table.facts().foreignKeys()) {
      if (was == null || !was.foreignKeys().contains(key)) {
        table.declare(TablePart.foreignKey(key), locator.foreignKey(statement, key.columns()));
      }
    }
  }

  private void forgetWhatIsGone(SqlTable was, SqlTokens tokens, SourceLocation whole) {
    SqlTable now = table.facts();
    Map<String, String> namesNow = new HashMap<>();
    boolean renames = tokens.find("RENAME") >= 0 && was.columns().size() == now.columns().size();
    for (int i = 0; i < now.columns().size(); i++) {
      String name = now.columns().get(i).name();
      if (table.dialect() == Dialect.SQLITE) {
        namesNow.put(renames ? was.columns().get(i).name() : name, name);
      } else {
        TableStep.formerColumn(was, now, name).ifPresent(old -> namesNow.put(old.name(), name));
      }
    }
    for (SqlColumn column : was.columns()) {
      String name = namesNow.get(column.name());
      if (name == null) {
        table.forget(TablePart.column(column.name()));
        droppedColumns.putIfAbsent(SqlToken.fold(column.name()), whole);
        droppedColumns.putIfAbsent(firstName(column.name()), whole);
      } else if (!name.equals(column.name())) {
        firstNames.put(SqlToken.fold(name), firstName(column.name()));
        update(column.name()).ifPresent(value -> set(SqlToken.fold(name), value));
        table.move(TablePart.column(column.name()), TablePart.column(name));
      }
    }
    for (SqlIndex index : was.indexes()) {
      now.indexes().stream()
          .filter(other -> other.name().equals(index.name()))
          .findFirst()
          .ifPresentOrElse(
              same -> table.move(TablePart.index(index), TablePart.index(same)),
              () -> {
                table.forget(TablePart.index(index));
                droppedIndexes.put(TablePart.index(index), whole);
              });
    }
  }
}
