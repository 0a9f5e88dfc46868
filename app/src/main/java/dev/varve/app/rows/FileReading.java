package dev.varve.app.rows;

import dev.varve.app.json.Submission;

/**
 * A reading from a file, with the line on which it starts and its approximate length in characters.
 */
public record FileReading(Submission submission, long line, long characters) {}
