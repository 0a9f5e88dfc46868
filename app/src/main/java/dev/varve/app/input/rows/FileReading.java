package dev.varve.app.input.rows;

import dev.varve.app.json.SubmittedReading;

/**
 * A reading from a file, with the line on which it starts and its approximate length in characters.
 */
public record FileReading(SubmittedReading reading, long line, long characters) {}
