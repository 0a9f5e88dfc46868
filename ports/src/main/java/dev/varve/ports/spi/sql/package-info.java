/**
 * The port for users' own SQL databases: inspecting their schemas, reading rows and running
 * statements. Results are in the engine's own spelling, and the domain interprets them.
 */
@NullMarked
package dev.varve.ports.spi.sql;

import org.jspecify.annotations.NullMarked;
