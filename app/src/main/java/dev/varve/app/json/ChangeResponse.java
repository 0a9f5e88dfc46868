package dev.varve.app.json;

import dev.varve.schema.SchemaChange;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/**
 * One difference between two schemas of a table.
 *
 * @param kind what changed, such as column_added or index_dropped
 * @param safety whether the change is always allowed, is checked against the rows, or must be
 *     allowed explicitly
 * @param column the column that changed, if any
 * @param index the index that changed, if any
 * @param description the change in words
 */
@Schema(name = "Change")
public record ChangeResponse(
    String kind,
    @Schema(
            type = "string",
            allowableValues = {"safe", "checked", "breaking"})
        String safety,
    @Nullable String column,
    @Nullable String index,
    String description) {
  public static ChangeResponse of(SchemaChange change) {
    return new ChangeResponse(
        JsonValues.word(change.kind()),
        JsonValues.word(change.safety()),
        change.column(),
        change.index(),
        change.description());
  }
}
