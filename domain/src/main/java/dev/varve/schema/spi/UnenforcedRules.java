package dev.varve.schema.spi;

import dev.varve.error.spi.Errors;
import dev.varve.schema.Column;
import dev.varve.schema.Index;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.List;

/**
 * Words the warnings for the parts of a schema that Varve records, but does not enforce or
 * evaluate.
 */
public final class UnenforcedRules {
  private UnenforcedRules() {}

  /** One sentence or two for each such part. */
  public static List<String> in(TableSchema schema) {
    String of = " of table " + schema.name();
    List<String> warnings = new ArrayList<>();
    for (Index index : schema.indexes()) {
      if (index.isUnique() && !index.isMaintained()) {
        warnings.add(
            "Unique index %s%s is recorded but not enforced, because it has %s. Varve accepts duplicates."
                .formatted(
                    index.name(), of, index.whereSql() == null ? "an expression" : "a condition"));
      } else if (index.isUnique() && !index.expressions().isEmpty()) {
        warnings.add(
            "The expressions in unique index %s%s are recorded but not enforced. Varve compares the plain values of (%s)."
                .formatted(index.name(), of, String.join(", ", index.columns())));
      }
    }
    for (String check : schema.checks()) {
      warnings.add(
          "The check "
              + Errors.quote(check)
              + of
              + " is recorded but not enforced. Varve accepts rows that fail it.");
    }
    for (String key : schema.foreignKeys()) {
      warnings.add(
          "The foreign key "
              + Errors.quote(key)
              + of
              + " is recorded but not enforced. Varve accepts rows that refer to nothing.");
    }
    for (Column column : schema.columns()) {
      if (column.defaultSql() != null || column.generatedSql() != null) {
        warnings.add(
            "The %s of column %s%s is recorded but not evaluated. Each write must give the value itself."
                .formatted(
                    column.defaultSql() != null ? "default_sql" : "generated_sql",
                    column.name(),
                    of));
      }
    }
    return List.copyOf(warnings);
  }
}
