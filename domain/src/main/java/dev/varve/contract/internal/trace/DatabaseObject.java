package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import java.util.List;

/**
 * Something in a database that clients can use by name and that is no part of a table.
 *
 * @param kind in lower case, such as "view", "function" or "enum value"
 * @param id PostgreSQL's identity, which a rename keeps; in SQLite, the name
 * @param name with its schema outside {@code public}, and for a function with its argument types
 * @param shape what clients rely on besides the name: a function's result, or a view's columns
 * @param body the code of a function, the definition of a SQLite view, or the names that a
 *     PostgreSQL view uses; else empty
 * @param reads the ids of the tables and views that a view selects from
 * @param usesCallersRights whether a view has {@code security_invoker} set
 */
public record DatabaseObject(
    String kind,
    String id,
    String name,
    List<String> shape,
    String body,
    List<String> reads,
    boolean usesCallersRights) {
  public boolean isView() {
    return kind.endsWith("view");
  }

  /** Its name in lower case, with no schema and no arguments. */
  public String word() {
    String bare = name.replaceFirst("(?s)\\(.*", "");
    return SqlToken.fold(bare.substring(bare.lastIndexOf('.') + 1));
  }

  /** Such as "view totals". */
  public String title() {
    return kind + " " + name;
  }
}
