package dev.varve.app.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.catalog.TableInfo;
import dev.varve.encoding.spi.JsonReader;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The current generation of a table, with its schema.
 *
 * @param table the table's name and generation
 * @param schema the schema, as a schema file holds it
 * @param snapshot the bytes that are hashed, in base64
 */
@Schema(name = "TableDetail")
public record TableDetailResponse(
    @JsonUnwrapped TableResponse table,
    @Schema(ref = "#/components/schemas/TableSchema") Object schema,
    String snapshot) {
  public static TableDetailResponse of(TableInfo table) {
    return new TableDetailResponse(
        TableResponse.of(table),
        requireNonNull(JsonReader.parse(table.schema().toJson())),
        JsonValues.base64(table.schema().snapshot()));
  }
}
