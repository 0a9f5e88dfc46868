/** The commands that ingest readings, manage telemetry rules, and re-evaluate verdicts. */
@NullMarked
package dev.varve.app.commands.telemetry;

import org.jspecify.annotations.NullMarked;
