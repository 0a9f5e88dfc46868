package dev.varve.app.json;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.varve.encoding.Json;
import dev.varve.encoding.spi.ValueText;
import dev.varve.records.Row;
import io.swagger.v3.oas.annotations.Hidden;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A row: values by column. int64, uint64 and decimal are strings, and bytes is base64.
 *
 * @param values the values, each written as a member named after its column
 */
@Schema(name = "Row", type = "object", additionalProperties = Schema.AdditionalPropertiesValue.TRUE)
public record RowResponse(@Hidden @JsonAnyGetter Map<String, @Nullable Object> values) {
  public static RowResponse of(Row row) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    row.toMap().forEach((column, value) -> values.put(column, value(value)));
    return new RowResponse(values);
  }

  static @Nullable Object value(@Nullable Object value) {
    return value instanceof Json ? value : ValueText.tree(value);
  }
}
