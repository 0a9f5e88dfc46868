package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * The file of a rule set.
 *
 * @param content the file as a string, because its exact bytes are what is hashed
 */
@Schema(name = "RuleText")
public record RuleTextResponse(String content) {}
