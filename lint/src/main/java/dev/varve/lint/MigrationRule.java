package dev.varve.lint;

/** One rule of the migration contract. */
public interface MigrationRule {
  /** The name used in waivers and settings, such as {@code drop-column}. It never changes. */
  String id();

  /** {@code files}, {@code tenancy}, {@code audit}, {@code types} or {@code safety}. */
  String group();

  /** Whether a finding is an error. Otherwise it is a warning. */
  boolean isError();

  /** Why the rule exists. */
  String reason();

  /** What to do in general. A finding may say it more exactly. */
  String fix();
}
