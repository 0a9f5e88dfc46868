package dev.varve.records;

import dev.varve.encoding.spi.ValueText;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * Which rows a query selects. Immutable.
 *
 * <p>Nulls follow SQL: a comparison with null is unknown, so is its {@link #not}, and a row is
 * selected only if the whole filter is true. A value is given as its column's own class or as text.
 * It need not fit the column: {@code lt("count", 2.5)} works on whole numbers.
 */
public final class Filter {
  /** What a filter tests. */
  public enum Kind {
    AND,
    OR,
    NOT,
    IS_NULL,
    IN,
    EQ,
    NE,
    LT,
    LTE,
    GT,
    GTE,
    PREFIX
  }

  private final Kind kind;
  private final @Nullable String column;
  private final List<@Nullable Object> values;
  private final List<Filter> operands;
  private final int depth;

  private Filter(Kind kind, @Nullable String column, Collection<?> values, List<Filter> operands) {
    this.kind = kind;
    this.column = column;
    this.values = Collections.unmodifiableList(new ArrayList<>(values));
    this.operands = List.copyOf(operands);
    depth = 1 + operands.stream().mapToInt(operand -> operand.depth).max().orElse(0);
    if (depth > VarveLimits.DEPTH) {
      throw Errors.tooLarge(
          "use the filter",
          "it is nested past the limit of " + VarveLimits.DEPTH + " levels",
          "Flatten it");
    }
  }

  public static Filter eq(String column, @Nullable Object value) {
    return compare(Kind.EQ, column, value);
  }

  public static Filter ne(String column, @Nullable Object value) {
    return compare(Kind.NE, column, value);
  }

  public static Filter lt(String column, @Nullable Object value) {
    return compare(Kind.LT, column, value);
  }

  public static Filter lte(String column, @Nullable Object value) {
    return compare(Kind.LTE, column, value);
  }

  public static Filter gt(String column, @Nullable Object value) {
    return compare(Kind.GT, column, value);
  }

  public static Filter gte(String column, @Nullable Object value) {
    return compare(Kind.GTE, column, value);
  }

  /** Text or bytes that start with exactly this. No character is special. */
  public static Filter prefix(String column, @Nullable Object start) {
    return compare(Kind.PREFIX, column, start);
  }

  /** One of the comparisons above, chosen by its kind. */
  public static Filter compare(Kind kind, String column, @Nullable Object value) {
    return switch (kind) {
      case EQ, NE, LT, LTE, GT, GTE, PREFIX ->
          new Filter(kind, column, Collections.singletonList(value), List.of());
      default ->
          throw Errors.invalid("compare by " + kind, "it is no comparison", "Use its own method");
    };
  }

  /** Equal to any of these. With none, false for every row. */
  public static Filter in(String column, Collection<?> values) {
    return new Filter(Kind.IN, column, values, List.of());
  }

  public static Filter isNull(String column) {
    return new Filter(Kind.IS_NULL, column, List.of(), List.of());
  }

  public static Filter and(Filter... all) {
    return and(List.of(all));
  }

  /** With none, true for every row. */
  public static Filter and(List<Filter> all) {
    return new Filter(Kind.AND, null, List.of(), all);
  }

  public static Filter or(Filter... any) {
    return or(List.of(any));
  }

  /** With none, false for every row. */
  public static Filter or(List<Filter> any) {
    return new Filter(Kind.OR, null, List.of(), any);
  }

  public static Filter not(Filter filter) {
    return new Filter(Kind.NOT, null, List.of(), List.of(filter));
  }

  public Kind kind() {
    return kind;
  }

  /** Null for {@code and}, {@code or} and {@code not}. */
  public @Nullable String column() {
    return column;
  }

  /** What the column is compared with: one value, any number for {@code in}, otherwise none. */
  public List<@Nullable Object> values() {
    return values;
  }

  /** The filters inside {@code and}, {@code or} and {@code not}. */
  public List<Filter> operands() {
    return operands;
  }

  /** The filter as the calls that make it, such as {@code and(eq("kind", "web"))}. */
  @Override
  public String toString() {
    StringJoiner call = new StringJoiner(", ", kind.name().toLowerCase(Locale.ROOT) + "(", ")");
    if (column != null) {
      call.add(ValueText.literal(column));
    }
    values.forEach(value -> call.add(ValueText.literal(value)));
    operands.forEach(operand -> call.add(operand.toString()));
    return call.toString();
  }
}
