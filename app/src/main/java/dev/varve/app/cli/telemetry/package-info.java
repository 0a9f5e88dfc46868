/** The commands that ingest readings, manage telemetry rules, and re-evaluate verdicts. */
@NullMarked
package dev.varve.app.cli.telemetry;

import org.jspecify.annotations.NullMarked;
