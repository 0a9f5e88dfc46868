package dev.varve.app.json;

import io.swagger.v3.oas.annotations.media.Schema;

/**
 * Something that has telemetry readings.
 *
 * @param subject the subject's name
 */
@Schema(name = "Subject")
public record SubjectResponse(String subject) {}
