package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.tools.ToolTransaction;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;

/** What became of the marked rows in one file's trial: which values are still there, and where. */
public final class TrialRun {
  private final List<SqlTable> tables;
  private final Map<String, String> refused;
  private final Map<String, TableRows> start;
  private final List<TrialStep> steps;
  private final Map<Integer, TrialStep> byOffset = new HashMap<>();
  private final Map<String, TableRows> end;
  private final List<SqlTable> remaining;
  private final Optional<ToolTransaction> toolTransaction;

  /** The answers of {@link #rowsMovedTo} by table name, since several rules ask. */
  private final Map<String, Optional<String>> movedTables = new HashMap<>();

  TrialRun(
      List<SqlTable> tables,
      Map<String, String> refused,
      Map<String, TableRows> start,
      List<TrialStep> steps,
      Map<String, TableRows> end,
      List<SqlTable> remaining,
      Optional<ToolTransaction> toolTransaction) {
    this.tables = tables;
    this.refused = refused;
    this.start = start;
    this.steps = steps;
    steps.forEach(step -> byOffset.put(step.statement().first().offset(), step));
    this.end = end;
    this.remaining = remaining;
    this.toolTransaction = toolTransaction;
  }

  /** The result for a file that needs no trial. */
  static TrialRun none(Optional<ToolTransaction> toolTransaction) {
    return new TrialRun(
        List.of(), Map.of(), Map.of(), List.of(), Map.of(), List.of(), toolTransaction);
  }

  /** The transaction that the file's tool opens, in which the trial ran too. */
  public Optional<ToolTransaction> toolTransaction() {
    return toolTransaction;
  }

  /** The tables that took part, as the file found them. */
  public List<SqlTable> tables() {
    return tables;
  }

  /** The rows that were deleted or overwritten, and the statements that could not be judged. */
  public RowLosses losses() {
    return new RowLosses(this, steps, refused);
  }

  /** The engine's error, if a statement failed on the marked rows. */
  public Optional<String> failure(SqlStatement statement) {
    return stepAt(statement.first().offset()).map(TrialStep::failure);
  }

  /**
   * Whether the statement at this offset deleted or changed rows of a table that it left in place.
   */
  public boolean changedRows(int offset) {
    return stepAt(offset)
        .filter(
            step ->
                step.after().entrySet().stream()
                    .anyMatch(now -> !now.getValue().equals(step.before().get(now.getKey()))))
        .isPresent();
  }

  private Optional<TrialStep> stepAt(int offset) {
    return Optional.ofNullable(byOffset.get(offset));
  }

  /** Whether a table of this name is there at the end. */
  public boolean remains(String table) {
    return end.containsKey(SqlToken.fold(table));
  }

  /** The tables whose foreign keys, at the end, refer to this name though no table has it. */
  public List<String> orphansOf(String parent) {
    return remaining.stream()
        .filter(
            table ->
                !remains(parent)
                    && table.foreignKeys().stream()
                        .anyMatch(key -> SqlToken.sameName(key.parent(), parent)))
        .map(SqlTable::name)
        .toList();
  }

  TableRows marked(String table) {
    return start.getOrDefault(SqlToken.fold(table), TableRows.empty(table, false));
  }

  Collection<TableRows> atEnd() {
    return end.values();
  }

  private TableRows atEnd(String table) {
    return end.getOrDefault(SqlToken.fold(table), TableRows.empty(table, false));
  }

  /** Whether any marked row of a table is in {@code tableNow} at the end. */
  public boolean hasRowsOf(String table, String tableNow) {
    return atEnd(tableNow).countOf(marked(table)) > 0;
  }

  /**
   * Whether fewer rows arrive than the table had, though every copy ran and nothing was deleted.
   */
  public boolean lacksRowsOf(String table, String tableNow) {
    return atEnd(tableNow).rows().size() < marked(table).rows().size()
        && !hasFailedCopy()
        && steps.stream().noneMatch(TrialStep::shrankAnyTable)
        && steps.stream().noneMatch(step -> step.code().has("DELETE", "FROM"));
  }

  /** Whether a statement that copies values failed, so that missing values prove nothing. */
  public boolean hasFailedCopy() {
    return steps.stream().anyMatch(step -> step.failure() != null && step.code().copies());
  }

  /** Whether a table that the file leaves has no rows. */
  public boolean isLeftEmpty(String table) {
    return remains(table) && atEnd(table).rows().isEmpty();
  }

  /** Whether a statement that copies values from a table takes this column. */
  public boolean reads(String column) {
    return steps.stream().map(TrialStep::code).anyMatch(code -> code.reads(column));
  }

  /** Whether a column's marked values can be told from those of all unrelated columns. */
  public boolean isRecognisable(String table, String column) {
    return marked(table).values(SqlToken.fold(column)).stream()
        .anyMatch(value -> TableRows.marker(value).isPresent());
  }

  /**
   * Whether two columns of a table were marked with the same values, since a foreign key joins
   * them.
   */
  public boolean shareValues(String table, String one, String other) {
    return !Collections.disjoint(
        marked(table).values(SqlToken.fold(one)), marked(table).values(SqlToken.fold(other)));
  }

  /** The folded names of the columns of {@code tableNow} that end up with what a column held. */
  public SortedSet<String> holders(String table, String column, String tableNow) {
    Set<String> values = marked(table).values(SqlToken.fold(column));
    TableRows now = atEnd(tableNow);
    SortedSet<String> holders = now.columns();
    holders.removeIf(
        name ->
            isRecognisable(table, column)
                ? values.stream().noneMatch(value -> now.holds(name, value))
                : values.isEmpty() || !now.values(name).containsAll(values));
    return holders;
  }

  /** The column, such as "notes.body", to which the file has copied all of a column's values. */
  public Optional<String> valuesMovedTo(SqlTable table, String column) {
    return new MovedValues(this, steps, table).placeOf(SqlToken.fold(column));
  }

  /**
   * Whether a statement copies from this column, though perhaps not all of its values or not as
   * they are.
   */
  public boolean copiesFrom(SqlTable table, String column) {
    return !new MovedValues(this, steps, table).readersOf(SqlToken.fold(column)).isEmpty();
  }

  /** The tables to which the file has copied every value of a table. */
  public Optional<String> rowsMovedTo(SqlTable table) {
    return movedTables.computeIfAbsent(
        table.name(), unseen -> new MovedValues(this, steps, table).placesOfAll());
  }

  /** Whether every row ends up with the value that just one of them had in this column. */
  public boolean repeatsOneValue(String table, String column, String tableNow) {
    String name = SqlToken.fold(column);
    TableRows now = atEnd(tableNow);
    return isRecognisable(table, name)
        && marked(table).varies(name)
        && now.rows().size() > 1
        && !now.varies(name)
        && marked(table).values(name).stream().filter(value -> now.holds(name, value)).count() == 1;
  }

  /** The text that a column has in every row at the end, if it is all the same. */
  public Optional<String> onlyValue(String table, String column) {
    TableRows now = atEnd(table);
    return now.varies(SqlToken.fold(column))
        ? Optional.empty()
        : now.values(SqlToken.fold(column)).stream().findFirst();
  }
}
