package dev.varve.records;

import dev.varve.records.internal.typed.DerivedColumns;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.TableSchema;
import java.util.List;

/**
 * Derives a {@link TableSchema} from a Java record.
 *
 * <pre>{@code
 * record User(UUID id, String email, Status status, Optional<String> displayName) {}
 *
 * TableSchema users = RecordSchema.builder("users", User.class).version(1).primaryKey("id").build();
 * }</pre>
 */
public final class RecordSchema {
  private RecordSchema() {}

  /**
   * A builder that has one column for each of the record's components. Add the primary key, the
   * indexes and a version.
   *
   * <p>A column has its component's name in snake case, or that of {@link ColumnName}. Its type
   * follows from the component's class, or from {@link StoredAs}. It is not null unless the
   * component is an {@code Optional}, a boxed primitive, or has an annotation named {@code
   * Nullable} that is kept at run time.
   *
   * @param converters those that the record's components need
   * @throws dev.varve.error.VarveException {@code invalid_argument}, naming the component at fault
   */
  public static TableSchema.Builder builder(
      String table, Class<? extends Record> type, ValueConverter<?, ?>... converters) {
    TableSchema.Builder builder = TableSchema.builder(table);
    DerivedColumns.of(type, ValueConverters.of(List.of(converters))).forEach(builder::column);
    return builder;
  }
}
