package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Column;
import dev.varve.contract.internal.trace.Part;
import java.util.List;

/**
 * What is wrong with a table, wherever it came from.
 *
 * @param about what tells it from the rule's other faults in the table: folded names of columns,
 *     and any other words. While these stay the same, it is the same fault.
 */
public record Fault(Part part, List<String> about, String message, String fix) {

  public static Fault of(Column column, String message, String fix) {
    return new Fault(Part.column(column.name()), List.of(column.key()), message, fix);
  }
}
