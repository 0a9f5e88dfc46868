package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import java.util.List;

/**
 * One way in which a table breaks a lint rule, regardless of which migration caused it.
 *
 * @param about identifies the violation among the rule's others in the table: lower-case column
 *     names, and any other words. While these stay the same, it is the same violation.
 */
public record TableViolation(TablePart part, List<String> about, String message, String fix) {

  public static TableViolation of(TracedColumn column, String message, String fix) {
    return new TableViolation(TablePart.column(column.name()), List.of(column.key()), message, fix);
  }
}
