package dev.varve.app.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.spi.JsonReader;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The current generation of a table, with its schema.
 *
 * @param table the table's name and generation
 * @param schema the schema, as a schema file holds it
 * @param snapshot the bytes that are hashed, in base64
 * @param policies the row-level security that an import found, as SQL; absent if there is none
 */
@Schema(name = "TableDetail")
public record TableDetailResponse(
    @JsonUnwrapped TableResponse table,
    @Schema(ref = "#/components/schemas/TableSchema") Object schema,
    String snapshot,
    @Nullable List<String> policies) {
  public static TableDetailResponse of(TableInfo table) {
    return new TableDetailResponse(
        TableResponse.of(table),
        requireNonNull(JsonReader.parse(table.schema().toJson())),
        JsonValues.base64(table.schema().snapshot()),
        table.policies().isEmpty() ? null : table.policies());
  }
}
