/**
 * Rows from JSON, JSON Lines and CSV as people save them. This package only finds the plain
 * spelling of what a cell says; whether a value fits its column is the domain's to decide.
 */
@NullMarked
package dev.varve.app.rows;

import org.jspecify.annotations.NullMarked;
