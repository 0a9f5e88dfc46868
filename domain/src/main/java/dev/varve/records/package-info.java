/**
 * A tenant's rows. Every write is checked against the table's schema, and commits together with its
 * index entries and one ledger entry.
 */
@NullMarked
package dev.varve.records;

import org.jspecify.annotations.NullMarked;
