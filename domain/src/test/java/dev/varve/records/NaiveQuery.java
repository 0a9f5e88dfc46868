package dev.varve.records;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** What a query means, worked out the slow way and with none of the product's encodings. */
final class NaiveQuery {
  private NaiveQuery() {}

  static List<Row> run(Collection<Row> rows, List<String> key, Query query) {
    Comparator<Row> order = Comparator.comparing(Objects::isNull);
    for (Query.Order each : query.order()) {
      order =
          order.thenComparing(
              each.isDescending() ? by(each.column()).reversed() : by(each.column()));
    }
    for (String column : key) {
      order = order.thenComparing(by(column));
    }
    return rows.stream()
        .filter(row -> query.filter() == null || Boolean.TRUE.equals(truth(query.filter(), row)))
        .sorted(order)
        .limit(query.limit())
        .toList();
  }

  private static Comparator<Row> by(String column) {
    return Comparator.comparing(row -> row.get(column), Comparator.nullsFirst(NaiveQuery::compare));
  }

  private static int compare(Object a, Object b) {
    if (a instanceof String text) {
      return Arrays.compare(text.codePoints().toArray(), ((String) b).codePoints().toArray());
    } else if (a instanceof Double real) {
      return real.compareTo((Double) b);
    } else if (a instanceof Boolean flag) {
      return flag.compareTo((Boolean) b);
    }
    return new BigDecimal(a.toString()).compareTo(new BigDecimal(b.toString()));
  }

  /** Null is unknown. */
  private static Boolean truth(Filter filter, Row row) {
    Object value = filter.column() == null ? null : row.get(filter.column());
    List<Boolean> inner = filter.operands().stream().map(operand -> truth(operand, row)).toList();
    return switch (filter.kind()) {
      case AND -> fold(inner, false);
      case OR -> fold(inner, true);
      case NOT -> inner.get(0) == null ? null : Boolean.valueOf(!inner.get(0));
      case IS_NULL -> Boolean.valueOf(value == null);
      case IN ->
          fold(
              filter.values().stream().map(each -> holds(Filter.Kind.EQ, value, each)).toList(),
              true);
      default -> holds(filter.kind(), value, filter.values().get(0));
    };
  }

  private static Boolean fold(List<Boolean> parts, Boolean deciding) {
    if (parts.contains(deciding)) {
      return deciding;
    }
    return parts.contains(null) ? null : !deciding;
  }

  private static Boolean holds(Filter.Kind kind, Object value, Object constant) {
    if (value == null || constant == null) {
      return null;
    }
    int sign = compare(value, constant);
    return switch (kind) {
      case EQ -> sign == 0;
      case NE -> sign != 0;
      case LT -> sign < 0;
      case LTE -> sign <= 0;
      case GT -> sign > 0;
      case GTE -> sign >= 0;
      default -> ((String) value).startsWith((String) constant);
    };
  }
}
