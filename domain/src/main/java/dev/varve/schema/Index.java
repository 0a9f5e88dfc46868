package dev.varve.schema;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A secondary index. Immutable: each method that sets something returns a new index. */
public final class Index {
  private final String name;
  private final List<String> columns;
  private final boolean unique;
  private final List<String> expressions;
  private final @Nullable String whereSql;

  private Index(
      String name,
      List<String> columns,
      boolean unique,
      List<String> expressions,
      @Nullable String whereSql) {
    this.name = name;
    this.columns = List.copyOf(columns);
    this.unique = unique;
    this.expressions = List.copyOf(expressions);
    this.whereSql = whereSql;
  }

  public static Index of(String name, String... columns) {
    return of(name, List.of(columns));
  }

  public static Index of(String name, List<String> columns) {
    return new Index(SchemaNames.check("index", name), columns, false, List.of(), null);
  }

  /**
   * No two rows may share the index's values. As in SQL, a row with a null among them is exempt.
   */
  public Index unique() {
    return new Index(name, columns, true, expressions, whereSql);
  }

  /**
   * The index's terms as SQL, where they are more than plain columns. Recorded, never evaluated: an
   * index with expressions and no columns is not maintained.
   */
  public Index withExpressions(List<String> sql) {
    return new Index(name, columns, unique, sql, whereSql);
  }

  /**
   * The condition of a partial index. Recorded, never evaluated: such an index is not maintained.
   */
  public Index withWhereSql(String sql) {
    return new Index(name, columns, unique, expressions, sql);
  }

  public String name() {
    return name;
  }

  public List<String> columns() {
    return columns;
  }

  public boolean isUnique() {
    return unique;
  }

  public List<String> expressions() {
    return expressions;
  }

  public @Nullable String whereSql() {
    return whereSql;
  }

  /** Whether Varve maintains and enforces the index, and does not merely record it. */
  public boolean isMaintained() {
    return !columns.isEmpty() && whereSql == null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Index index && SchemaJson.tree(this).equals(SchemaJson.tree(index));
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, columns);
  }

  @Override
  public String toString() {
    return name
        + (unique ? " unique (" : " (")
        + String.join(", ", expressions.isEmpty() ? columns : expressions)
        + ")"
        + (whereSql == null ? "" : " where " + whereSql);
  }
}
