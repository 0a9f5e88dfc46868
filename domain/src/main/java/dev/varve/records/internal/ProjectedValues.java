package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A stored row's values by column name. It shares its projection's names, so a row costs one array.
 */
public final class ProjectedValues extends AbstractMap<String, @Nullable Object> {
  private final RowProjection projection;
  private final RowValues values;

  /** Takes the values over. Each must be of its column's class. */
  ProjectedValues(RowProjection projection, RowValues values) {
    this.projection = projection;
    this.values = values;
  }

  @Override
  public @Nullable Object get(@Nullable Object column) {
    RowProjection.Field field = projection.find(column);
    return field == null ? null : values.get(field.position());
  }

  @Override
  public boolean containsKey(@Nullable Object column) {
    return projection.find(column) != null;
  }

  @Override
  public int size() {
    return projection.fields().size();
  }

  @Override
  public Set<Map.Entry<String, @Nullable Object>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public Iterator<Map.Entry<String, @Nullable Object>> iterator() {
        Iterator<RowProjection.Field> fields = projection.fields().iterator();
        return new Iterator<>() {
          @Override
          public boolean hasNext() {
            return fields.hasNext();
          }

          @Override
          public Map.Entry<String, @Nullable Object> next() {
            RowProjection.Field field = fields.next();
            return new SimpleImmutableEntry<>(field.name(), values.get(field.position()));
          }
        };
      }

      @Override
      public int size() {
        return ProjectedValues.this.size();
      }
    };
  }
}
