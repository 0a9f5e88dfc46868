package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.trace.InsertSelect;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.SqlColumn;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lint rule {@code rebuild-loses-data}: reports a table rebuild that leaves out rows or a column,
 * or copies a column into the wrong one.
 */
public final class RebuildLosesDataRule extends AlterationRule {
  private static final Set<String> KEYWORDS =
      Set.of("where", "is", "null", "or", "true", "false", "current_timestamp");

  public RebuildLosesDataRule() {
    super(
        "rebuild-loses-data",
        LintSeverity.ERROR,
        "The schema looks right afterwards, and the column's values are gone.",
        "Name every column in both lists of the INSERT ... SELECT.");
  }

  @Override
  protected Stream<LintFinding> check(TableAlteration change, TableEdit successor, TrialRun trial) {
    if (!change.isRebuild()) {
      return Stream.empty();
    }
    List<String> leftOut = new ArrayList<>();
    List<String> misplaced = new ArrayList<>();
    for (TracedColumn column : change.columns()) {
      SqlColumn was = change.was(column).orElse(null);
      if (was == null || was.generatedSql() != null || column.facts().generatedSql() != null) {
        continue;
      }
      Set<String> holders = trial.holders(change.before().name(), was.name(), change.name());
      if (holders.contains(column.key())) {
        continue;
      }
      holders.removeIf(other -> trial.shareValues(change.before().name(), was.name(), other));
      if (!isCarried(change, column, was, trial)) {
        leftOut.add(column.name());
      } else if (!holders.isEmpty()
          && trial.isRecognisable(change.before().name(), was.name())
          && !isComputed(change, column)) {
        misplaced.add(was.name() + " into " + holders.iterator().next());
      }
    }
    SourceLocation copy = change.copyLocation();
    if (leftOut.isEmpty()
        && (isLimited(change)
            || (trial.lacksRowsOf(change.before().name(), change.name())
                && !choosesRows(change, trial)))) {
      return Stream.of(
          finding(
                  copy,
                  change.name(),
                  "The rebuild of "
                      + change.name()
                      + " leaves rows behind, with no condition that chooses them.")
              .withFix(
                  "Copy every row. Check for OR IGNORE, LIMIT, DISTINCT, and a join with a table that is still empty."));
    }
    Stream<LintFinding> omissions =
        leftOut.stream()
            .map(
                name ->
                    finding(
                            copy,
                            change.name(),
                            "The rebuild of "
                                + change.name()
                                + " does not copy column "
                                + name
                                + ", which both tables have.")
                        .withFix("Add " + name + " to both lists of the INSERT ... SELECT."));
    return Stream.concat(
        omissions,
        misplaced.isEmpty()
            ? Stream.empty()
            : Stream.of(
                finding(
                    copy,
                    change.name(),
                    "The rebuild of "
                        + change.name()
                        + " copies "
                        + String.join(", ", misplaced)
                        + ".")));
  }

  /**
   * Whether the SQL text copies the column. The trial run's marker values do not survive a
   * conversion or a filter, so there the text decides.
   */
  private static boolean isCarried(
      TableAlteration change, TracedColumn column, SqlColumn was, TrialRun trial) {
    if (change.copies().isEmpty()) {
      return trial.hasFailedCopy() || trial.reads(was.name());
    } else if (trial.hasRowsOf(change.before().name(), change.name()) && !trial.reads(was.name())) {
      return change.route().stream().anyMatch(edit -> isAssignedByCase(edit, column));
    }
    return change.route().stream()
        .filter(edit -> edit.table().column(column.name()).isPresent())
        .allMatch(
            edit ->
                edit.update(column.name()).filter(value -> readsOthers(value, column)).isPresent()
                    || edit.copies().stream().anyMatch(select -> select.carries(column.name()))
                    || isAssignedByCase(edit, column));
  }

  /**
   * Whether several filtered INSERT ... SELECT statements fill the column, in which case each may
   * give it a constant.
   */
  private static boolean isAssignedByCase(TableEdit edit, TracedColumn column) {
    return edit.copies().stream()
            .filter(select -> select.fills(column.name()) && select.filter().size() > 0)
            .count()
        > 1;
  }

  /** The marked rows are too few to reach a LIMIT that real ones exceed. */
  private static boolean isLimited(TableAlteration change) {
    return !change.copies().isEmpty()
        && change.copies().stream()
            .map(InsertSelect::query)
            .allMatch(
                query ->
                    query.find("LIMIT") >= 0
                        && query.find("WHERE") < 0
                        && query.find("ORDER", "BY") < 0
                        && query.get(query.find("LIMIT") + 1).kind() == SqlToken.Kind.NUMBER);
  }

  /** Marked rows may fail a condition that real ones meet, but no row joins an empty table. */
  private static boolean choosesRows(TableAlteration change, TrialRun trial) {
    return change.copies().isEmpty()
        || change.copies().stream()
            .anyMatch(
                select -> {
                  Set<String> words = new HashSet<>(select.query().words());
                  words.addAll(select.with().words());
                  boolean joinsEmpty =
                      select.sources().stream()
                          .anyMatch(
                              source ->
                                  source.before() == null
                                      && source.touches().size() == 1
                                      && trial.isLeftEmpty(source.table().name()));
                  return words.contains("where")
                      || words.contains("group")
                      || ((words.contains("join") || select.sources().size() > 1) && !joinsEmpty);
                });
  }

  /** An update that reads no other column or table can give a default, but restore nothing. */
  private static boolean readsOthers(SqlTokens value, TracedColumn column) {
    return IntStream.range(0, value.size())
        .filter(
            i ->
                value.get(i).kind() != SqlToken.Kind.STRING
                    && value.get(i).isName()
                    && !value.hasAt(i + 1, "("))
        .mapToObj(i -> SqlToken.fold(value.get(i).value()))
        .anyMatch(name -> !name.equals(column.key()) && !KEYWORDS.contains(name));
  }

  private static boolean isComputed(TableAlteration change, TracedColumn column) {
    return change.update(column).isPresent()
        || change.copies().stream()
            .flatMap(select -> select.value(column.name()).stream())
            .anyMatch(value -> value.lastOfName(0) + 1 < value.size());
  }
}
