/**
 * Other people's SQL databases: to inspect, to read and to run statements on. What comes through
 * here is raw fact, in the engine's own spelling; what it means is for the domain to say.
 */
@NullMarked
package dev.varve.ports.internal.sql;

import org.jspecify.annotations.NullMarked;
