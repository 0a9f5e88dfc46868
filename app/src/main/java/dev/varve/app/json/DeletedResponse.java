package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of deleting rows from a table.
 *
 * @param table the table's name
 * @param deleted how many rows were deleted
 */
@Schema(name = "Deleted")
public record DeletedResponse(String table, long deleted) {}
