package dev.varve.records.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.OrderedValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.ExactNumbers;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.records.Filter;
import dev.varve.records.internal.plan.RowPredicate.All;
import dev.varve.records.internal.plan.RowPredicate.Any;
import dev.varve.records.internal.plan.RowPredicate.Within;
import dev.varve.schema.ColumnType;
import dev.varve.schema.internal.TypeChange;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/** Compiles a query's {@link Filter} into a {@link RowPredicate}. */
record FilterCompiler(RowProjection columns) {
  /** The condition under which the filter is true or, if {@code negated}, false. */
  RowPredicate of(Filter filter, boolean negated) {
    return switch (filter.kind()) {
      case NOT -> of(filter.operands().get(0), !negated);
      case AND, OR -> join(filter, (filter.kind() == Filter.Kind.AND) != negated, negated);
      default -> {
        RowProjection.Field field = columns.field(requireNonNull(filter.column()));
        try {
          yield new Within(field.position(), values(filter, field.column().type(), negated));
        } catch (InvalidValueException invalidValue) {
          throw invalidValue.at("in column " + field.name()).with("column", field.name());
        }
      }
    };
  }

  /** Flattens the operands, and joins those on one column into one set. */
  private RowPredicate join(Filter filter, boolean all, boolean negated) {
    Map<Integer, List<ValueSet>> byPosition = new LinkedHashMap<>();
    List<RowPredicate> compound = new ArrayList<>();
    for (Filter operand : filter.operands()) {
      for (RowPredicate part : flattened(of(operand, negated), all)) {
        if (part instanceof Within within) {
          byPosition
              .computeIfAbsent(within.position(), position -> new ArrayList<>())
              .add(within.values());
        } else {
          compound.add(part);
        }
      }
    }
    List<RowPredicate> parts = new ArrayList<>();
    byPosition.forEach(
        (position, sets) ->
            parts.add(
                new Within(
                    position,
                    all
                        ? ValueSet.intersection(sets)
                        : ValueSet.union(sets.stream().flatMap(set -> set.intervals().stream())))));
    parts.addAll(compound);
    if (parts.size() == 1) {
      return parts.get(0);
    }
    return all ? new All(parts) : new Any(parts);
  }

  static List<RowPredicate> flattened(RowPredicate predicate, boolean all) {
    if (all && predicate instanceof All each) {
      return each.parts();
    }
    return !all && predicate instanceof Any some ? some.parts() : List.of(predicate);
  }

  private static ValueSet values(Filter filter, ColumnType type, boolean negated) {
    if (filter.kind() == Filter.Kind.IS_NULL) {
      return ValueSet.of(negated ? ValueInterval.NOT_NULL : ValueInterval.NULL);
    }
    ValueSet whereTrue =
        ValueSet.union(
            filter.values().stream()
                .filter(Objects::nonNull)
                .flatMap(value -> intervals(filter.kind(), type, value)));
    if (!negated) {
      return whereTrue;
    } else if (filter.values().isEmpty()) {
      return whereTrue.complement();
    } else if (filter.values().contains(null)) {
      // Any value may equal an unknown one, so the filter is false for none.
      return ValueSet.NONE;
    }
    return ValueSet.intersection(
        List.of(whereTrue.complement(), ValueSet.of(ValueInterval.NOT_NULL)));
  }

  private static Stream<ValueInterval> intervals(Filter.Kind kind, ColumnType type, Object given) {
    Object value = constant(type, given);
    ValueInterval point = ValueInterval.point(Bytes.wrap(OrderedValues.of(value)));
    ValueInterval below = new ValueInterval(ValueInterval.NOT_NULL.from(), point.from());
    ValueInterval above = new ValueInterval(point.to(), ValueInterval.NOT_NULL.to());
    return switch (kind) {
      case NE -> Stream.of(below, above);
      case LT -> Stream.of(below);
      case LTE -> Stream.of(below, point);
      case GT -> Stream.of(above);
      case GTE -> Stream.of(point, above);
      case PREFIX -> Stream.of(startingWith(type, value));
      default -> Stream.of(point);
    };
  }

  private static ValueInterval startingWith(ColumnType type, Object value) {
    if (!(value instanceof String || value instanceof byte[])) {
      throw new InvalidValueException(
          "prefix does not apply to " + type, "Use it on text or bytes, or give a range");
    }
    Bytes start = Bytes.of(OrderedValues.prefix(new ByteWriter(), value));
    return new ValueInterval(start, start.pastPrefix());
  }

  /** The value in the column's kind, but of any length, size or scale. */
  private static Object constant(ColumnType type, Object value) {
    if (TypeChange.isExactNumber(type) && value instanceof String text) {
      return ExactNumbers.parse(text);
    } else if (TypeChange.isExactNumber(type) && value instanceof Number number) {
      return ExactNumbers.exact(number);
    }
    return (type.kind() == ColumnType.Kind.TEXT ? ColumnType.TEXT : type).convert(value);
  }
}
