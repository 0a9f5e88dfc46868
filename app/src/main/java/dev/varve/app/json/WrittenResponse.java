package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The result of putting rows into a table.
 *
 * @param table the table's name
 * @param written how many rows were written
 */
@Schema(name = "Written")
public record WrittenResponse(String table, long written) {}
