package dev.varve.lint;

import org.jspecify.annotations.Nullable;

/**
 * A place where a migration breaks a rule. {@code toString} gives the place, the problem and the
 * fix.
 */
public interface MigrationFinding {
  MigrationRule rule();

  /** The file's path within the folder, with forward slashes. */
  String file();

  /** From 1. */
  int line();

  /** Null if the finding is not about one table. */
  @Nullable String table();

  String message();

  String fix();
}
