/**
 * The store on one SQLite file, which other stores, other tables and other processes may share.
 * Writers take turns on the whole file, so every write is serializable. Readers never wait.
 */
@NullMarked
package dev.varve.adapters.sqlite;

import org.jspecify.annotations.NullMarked;
