package dev.varve.migrations.internal.tools;

/**
 * A transaction that a migration tool opens around a file. Inside it, SQLite ignores {@code PRAGMA
 * foreign_keys}, and PostgreSQL refuses {@code CONCURRENTLY}.
 *
 * @param tool the tool's name
 * @param optOut what the user does to run a statement outside the transaction
 */
public record ToolTransaction(String tool, String optOut) {
  /** The remedy for a statement that needs to be outside the transaction, with no full stop. */
  public String advice() {
    return tool + " runs the file in a transaction. To run outside it, " + optOut;
  }

  /** The fix for a SQLite rebuild that needs foreign keys to be off. */
  public String foreignKeysAdvice() {
    return "The rebuild needs PRAGMA foreign_keys=OFF, which does nothing in a transaction. "
        + advice()
        + ".";
  }
}
