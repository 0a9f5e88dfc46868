/**
 * The response records that the command line prints with {@code --json} and that HTTP returns.
 * {@link dev.varve.app.json.JsonText} writes them for both, so the two cannot differ.
 *
 * <p>A record's Javadoc and {@code @Schema} annotations become its OpenAPI schema. Members are
 * named in snake_case, and each is always written, as {@code null} if need be, unless it is marked
 * {@code @JsonInclude(NON_NULL)}. The OpenAPI generator must be set to match: {@code
 * micronaut.openapi.property.naming.strategy=SNAKE_CASE} and {@code
 * micronaut.openapi.property.include=ALWAYS}. The schemas {@code TableSchema} and {@code Event}
 * describe users' own documents, and are only referred to here.
 */
@NullMarked
package dev.varve.app.json;

import org.jspecify.annotations.NullMarked;
