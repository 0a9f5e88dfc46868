package dev.varve.ports.spi.sql;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A secondary index as its engine reports it.
 *
 * @param definition its {@code CREATE} statement; empty if SQLite made and named it for a {@code
 *     UNIQUE} constraint
 * @param traits what else sets it apart from a plain B-tree, such as {@code USING gin}
 */
public record SqlIndex(
    String name,
    String definition,
    boolean unique,
    List<Term> terms,
    @Nullable String whereSql,
    List<String> traits) {

  /**
   * One part of an index's key: a column or an expression.
   *
   * @param collation null for the default one
   */
  public record Term(
      @Nullable String column,
      @Nullable String expression,
      boolean descending,
      @Nullable String collation) {}
}
