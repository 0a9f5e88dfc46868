package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.AlterationRule;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Trial;
import dev.varve.migrations.internal.Token;
import dev.varve.migrations.internal.Tokens;
import dev.varve.ports.internal.sql.SqlColumn;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lint rule {@code rebuild-loses-data}: reports a table rebuild that does not copy a column, or
 * copies it into the wrong one.
 */
public final class RebuildLosesData extends AlterationRule {
  private static final Set<String> KEYWORDS =
      Set.of("where", "is", "null", "or", "true", "false", "current_timestamp");

  public RebuildLosesData() {
    super(
        "rebuild-loses-data",
        Severity.ERROR,
        "The schema looks right afterwards, and the column's values are gone.",
        "Name every column in both lists of the INSERT ... SELECT.");
  }

  @Override
  protected Stream<Finding> check(Alteration change, Edit heir, Trial trial) {
    if (!change.isRebuild()) {
      return Stream.empty();
    }
    List<String> leftOut = new ArrayList<>();
    List<String> misplaced = new ArrayList<>();
    for (Column column : change.columns()) {
      SqlColumn was = change.was(column).orElse(null);
      if (was == null || was.generatedSql() != null || column.facts().generatedSql() != null) {
        continue;
      }
      Set<String> holders = trial.holders(change.before().name(), was.name(), change.name());
      if (holders.contains(column.key())) {
        continue;
      }
      if (!isCarried(change, column)) {
        leftOut.add(column.name());
      } else if (!holders.isEmpty() && !isComputed(change, column)) {
        misplaced.add(was.name() + " into " + holders.iterator().next());
      }
    }
    Place copy = change.within(heir.copies().get(0).place());
    Stream<Finding> omissions =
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
                        .fixedBy("Add " + name + " to both lists of the INSERT ... SELECT."));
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
  private static boolean isCarried(Alteration change, Column column) {
    return change.route().stream()
        .filter(stop -> stop.table().column(column.name()).isPresent())
        .allMatch(
            stop ->
                stop.update(column.name()).filter(value -> readsOthers(value, column)).isPresent()
                    || stop.copies().stream().anyMatch(copy -> copy.carries(column.name()))
                    || isAssignedByCase(stop, column));
  }

  /**
   * Whether several filtered INSERT ... SELECT statements fill the column, in which case each may
   * give it a constant.
   */
  private static boolean isAssignedByCase(Edit stop, Column column) {
    return stop.copies().stream()
            .filter(copy -> copy.fills(column.name()) && copy.filter().size() > 0)
            .count()
        > 1;
  }

  /** An update that reads no other column or table can give a default, but restore nothing. */
  private static boolean readsOthers(Tokens value, Column column) {
    return IntStream.range(0, value.size())
        .filter(
            i ->
                value.get(i).kind() != Token.Kind.STRING
                    && value.get(i).isName()
                    && !value.hasAt(i + 1, "("))
        .mapToObj(i -> Token.fold(value.get(i).value()))
        .anyMatch(name -> !name.equals(column.key()) && !KEYWORDS.contains(name));
  }

  private static boolean isComputed(Alteration change, Column column) {
    return change.update(column).isPresent()
        || change.copies().stream()
            .flatMap(copy -> copy.value(column.name()).stream())
            .anyMatch(value -> value.lastOfName(0) + 1 < value.size());
  }
}
