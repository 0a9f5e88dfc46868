package dev.varve.records.spi;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a query from its JSON form. */
public final class QueryJson {
  private static final String OPERATORS =
      "and, or, not, is_null, in, eq, ne, lt, lte, gt, gte or prefix";

  private QueryJson() {}

  public static Query parse(String json) {
    try {
      return query(
          JsonObject.of(
              JsonReader.parse(json),
              "the query",
              "where",
              "order_by",
              "limit",
              "page_size",
              "cursor"));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the query");
    }
  }

  public static Filter parseFilter(String json) {
    try {
      return filter(JsonReader.parse(json));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the filter");
    }
  }

  private static Query query(JsonObject json) {
    Query query = json.get("where") == null ? Query.all() : Query.where(filter(json.get("where")));
    for (Object item : json.list("order_by")) {
      JsonObject order = JsonObject.of(item, "an item of \"order_by\"", "column", "desc");
      query =
          order.flag("desc")
              ? query.orderByDescending(order.text("column"))
              : query.orderBy(order.text("column"));
    }
    Long limit = json.optionalCount("limit");
    Long pageSize = json.optionalCount("page_size");
    return query
        .limit(limit == null ? Long.MAX_VALUE : limit)
        .pageSize(pageSize == null || pageSize == 0 ? 0 : PageSize.of(pageSize))
        .after(json.optionalText("cursor"));
  }

  static Filter filter(@Nullable Object tree) {
    if (!(tree instanceof Map<?, ?> members) || members.size() != 1) {
      throw new InvalidValueException(
          "a filter is an object with exactly one member", "Use " + OPERATORS);
    }
    String name = String.valueOf(members.keySet().iterator().next());
    Object argument = members.get(name);
    Filter.Kind kind = kind(name);
    return switch (kind) {
      case AND -> Filter.and(filters(name, argument));
      case OR -> Filter.or(filters(name, argument));
      case NOT -> Filter.not(filter(argument));
      case IS_NULL -> isNull(argument);
      default -> comparison(kind, name, argument);
    };
  }

  private static Filter.Kind kind(String name) {
    return Arrays.stream(Filter.Kind.values())
        .filter(kind -> kind.name().toLowerCase(Locale.ROOT).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidValueException(
                    "there is no filter " + Errors.quote(name), "Use " + OPERATORS));
  }

  private static List<Filter> filters(String name, @Nullable Object argument) {
    if (argument instanceof List<?> items) {
      return items.stream().map(QueryJson::filter).toList();
    }
    throw misshapen(name, "a list of filters", "[{...}, {...}]");
  }

  private static Filter isNull(@Nullable Object argument) {
    Object column =
        argument instanceof List<?> items && items.size() == 1 ? items.get(0) : argument;
    if (column instanceof String name) {
      return Filter.isNull(name);
    }
    throw misshapen("is_null", "a column", "\"column\"");
  }

  private static Filter comparison(Filter.Kind kind, String name, @Nullable Object argument) {
    if (argument instanceof List<?> pair
        && pair.size() == 2
        && pair.get(0) instanceof String column) {
      if (kind != Filter.Kind.IN) {
        return Filter.compare(kind, column, pair.get(1));
      } else if (pair.get(1) instanceof List<?> values) {
        return Filter.in(column, values);
      }
    }
    throw kind == Filter.Kind.IN
        ? misshapen(name, "a column and a list", "[\"column\", [1, 2]]")
        : misshapen(name, "a column and a value", "[\"column\", 1]");
  }

  private static InvalidValueException misshapen(String name, String takes, String example) {
    return new InvalidValueException(
        "\"" + name + "\" takes " + takes, "Write it as {\"" + name + "\": " + example + "}");
  }
}
