/**
 * {@code varve demo}. Its data is generated from a fixed seed, and written through the public API.
 */
@NullMarked
package dev.varve.app.cli.demo;

import org.jspecify.annotations.NullMarked;
