package dev.varve.app.rows;

import dev.varve.app.json.Submission;

/** A telemetry record, the line on which it starts, and about how long it is in its file. */
public record FileReading(Submission submission, long line, long characters) {}
