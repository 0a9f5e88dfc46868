package dev.varve.app.cli.records;

import dev.varve.records.Filter;
import dev.varve.records.spi.QueryJson;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select rows, as a picocli mixin. */
final class FilterOptions {
  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      description =
          "COLUMN, then = != < <= > >= or ^= (starts with), then a value; or COLUMN is [not] null. Repeatable: all must hold.")
  private List<String> conditions = new ArrayList<>();

  @Option(
      names = "--filter",
      paramLabel = "JSON",
      description = "A filter as HTTP takes it, for or, not and in.")
  private @Nullable String tree;

  boolean isEmpty() {
    return conditions.isEmpty() && tree == null;
  }

  /** Null if no option was given. */
  @Nullable Filter filter(TableSchema schema) {
    List<Filter> all = new ArrayList<>();
    conditions.forEach(condition -> all.add(WhereParser.parse(condition, schema)));
    if (tree != null) {
      all.add(QueryJson.parseFilter(tree));
    }
    if (all.isEmpty()) {
      return null;
    }
    return all.size() == 1 ? all.get(0) : Filter.and(all);
  }
}
