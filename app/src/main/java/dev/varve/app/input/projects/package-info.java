/**
 * A project that keeps SQL migrations, as it lies on the disk: its folder and lock, its {@code
 * varve.toml}, its wrangler config and its git history. No store is opened.
 */
@NullMarked
package dev.varve.app.input.projects;

import org.jspecify.annotations.NullMarked;
