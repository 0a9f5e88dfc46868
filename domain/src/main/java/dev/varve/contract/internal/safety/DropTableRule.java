package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TableStep;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lint rule {@code drop-table}: reports an existing table whose rows are lost, by a drop or a
 * TRUNCATE.
 */
public final class DropTableRule extends ChangeRule {
  public DropTableRule() {
    super(
        "drop-table",
        RuleGroup.SAFETY,
        LintSeverity.ERROR,
        "Its rows are gone for good, and code that still reads the table fails.",
        "Copy the rows first. If they are not needed, say so: -- varve:allow drop-table: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TableAlteration change : file.alterations()) {
      // A full-text index of another table can be built again.
      if (change.successor() == null
          && change.old().table().contentTable().orElse("").isEmpty()
          && file.trial().rowsMovedTo(change.before()).isEmpty()
          && !exists(change.before().identity().id(), file)) {
        boolean remade =
            file.edits().stream()
                .anyMatch(
                    e ->
                        e.dropped().isEmpty()
                            && SqlToken.sameName(e.table().name(), change.name()));
        String what =
            change.before().columns().stream()
                    .anyMatch(column -> file.trial().copiesFrom(change.before(), column.name()))
                ? " is dropped, and lint cannot find all of its values elsewhere."
                : remade
                    ? " is dropped and made again, and its rows are not copied."
                    : " is dropped, with its rows.";
        findings.add(
            finding(
                change.old().dropped().orElseThrow(),
                change.name(),
                "Table " + change.name() + what));
      }
    }
    for (ExecutedStatement statement : file.steps()) {
      if (dropsDatabase(statement, file)) {
        findings.add(
            finding(statement.location(), null, "This drops a whole database, with its rows."));
      }
      for (TableStep change : statement.changes()) {
        String table = change.was().name();
        if (isTruncated(statement, change) && !isKept(statement, change, file)) {
          String what =
              change.was().identity().file() == change.now().identity().file()
                  ? " is emptied, in some or all of its partitions."
                  : " is emptied.";
          findings.add(finding(statement.location(), table, "Table " + table + what));
        }
        lostPartitions(change, file)
            .forEach(
                partition ->
                    findings.add(
                        finding(
                            statement.location(),
                            table,
                            "Partition "
                                + partition.name()
                                + " of "
                                + table
                                + " is dropped, with its rows.")));
      }
    }
    return findings;
  }

  /** A dump starts by dropping the database that it is about to fill, before any table exists. */
  private static boolean dropsDatabase(ExecutedStatement statement, MigrationEffects file) {
    return statement.statement().head().startsWith("DROP", "DATABASE")
        && file.schema().tables().stream()
            .flatMap(table -> table.places(TablePart.TABLE).stream())
            .anyMatch(place -> !place.file().equals(statement.location().file()));
  }

  /** PostgreSQL empties a table by giving it a new file. */
  static boolean isTruncated(ExecutedStatement statement, TableStep change) {
    return statement.truncates() && change.hasNewFile();
  }

  private static boolean isKept(
      ExecutedStatement statement, TableStep change, MigrationEffects file) {
    return file.trial().losses().deletions().stream()
        .anyMatch(
            deletion ->
                deletion.kept()
                    && deletion.table().equals(change.edit().before())
                    && deletion.statement().first().equals(statement.statement().first()));
  }

  private static Stream<SqlPart> lostPartitions(TableStep change, MigrationEffects file) {
    Set<Long> before = partitionIds(Objects.requireNonNull(change.edit().before()));
    Set<Long> left = partitionIds(change.now());
    return change.was().identity().parts(SqlPart.Kind.PARTITION).stream()
        .filter(
            partition ->
                partition.file() != 0
                    && before.contains(partition.id())
                    && !left.contains(partition.id())
                    && !exists(partition.id(), file));
  }

  /** Attaching and detaching turn a table into a partition and back, with its rows. */
  private static boolean exists(long id, MigrationEffects file) {
    return id != 0
        && file.schema().tables().stream()
            .map(TracedTable::facts)
            .anyMatch(table -> table.identity().id() == id || partitionIds(table).contains(id));
  }

  private static Set<Long> partitionIds(SqlTable table) {
    return table.identity().parts(SqlPart.Kind.PARTITION).stream()
        .map(SqlPart::id)
        .collect(Collectors.toSet());
  }
}
