package dev.varve.catalog.spi;

import dev.varve.error.spi.Errors;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a Java record says about itself, beyond a fingerprint: the columns that it names, and
 * perhaps the whole schema that it was built for.
 *
 * @param json the schema of {@code builtFor}, for a tenant that does not know that fingerprint
 * @param columns each is a column's exact name, or else its name apart from case and underscores
 */
public record ClientSchema(Fingerprint builtFor, @Nullable String json, List<String> columns) {
  public ClientSchema {
    columns = List.copyOf(columns);
  }

  /** Whether two names are the same apart from case and underscores. */
  public static boolean alike(String column, String component) {
    return column.replace("_", "").equalsIgnoreCase(component.replace("_", ""));
  }

  /** The schema that the client carries, or null. Throws unless it has the client's fingerprint. */
  public @Nullable TableSchema stated() {
    TableSchema schema = json == null ? null : TableSchema.parse(json);
    if (schema != null && !schema.fingerprint().equals(builtFor)) {
      throw Errors.invalid(
          "use table " + schema.name() + " as " + builtFor,
          "the schema that came with it has the fingerprint " + schema.fingerprint(),
          "Write the record again with `varve catalog codegen`");
    }
    return schema;
  }

  /** The client's columns that a schema has nothing for. */
  public List<String> missingFrom(TableSchema schema) {
    return columns.stream()
        .filter(wanted -> !(schema.primaryKey().isEmpty() && alike(TableSchema.ROW_ID, wanted)))
        .filter(
            wanted -> schema.columns().stream().noneMatch(column -> alike(column.name(), wanted)))
        .toList();
  }

  /** The part of a schema that this client sees: the columns that it names, and the key. */
  public TableSchema visiblePart(TableSchema whole) {
    Set<String> names = new HashSet<>(whole.primaryKey());
    for (String wanted : columns) {
      if (whole.column(wanted).isPresent()) {
        names.add(wanted);
      } else {
        whole.columns().stream()
            .map(Column::name)
            .filter(name -> alike(name, wanted))
            .forEach(names::add);
      }
    }
    if (names.size() == whole.columns().size()) {
      return whole;
    }
    TableSchema.Builder part = TableSchema.builder(whole.name()).primaryKey(whole.primaryKey());
    whole.columns().stream().filter(column -> names.contains(column.name())).forEach(part::column);
    return part.build();
  }
}
